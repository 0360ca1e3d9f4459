import { TagshelfError } from '../../../registry/errors.js';
import { GitError, runGit } from '../../../transport/index.js';

const SILENCE_MS = 300_000;
const BOT = 'github-actions[bot]';
const BOT_EMAIL = `41898282+${BOT}@users.noreply.github.com`;
const identity = {
  GIT_AUTHOR_NAME: BOT,
  GIT_AUTHOR_EMAIL: BOT_EMAIL,
  GIT_COMMITTER_NAME: BOT,
  GIT_COMMITTER_EMAIL: BOT_EMAIL,
};

async function git(args: string[], input?: string): Promise<string> {
  const env = { ...identity, GIT_LITERAL_PATHSPECS: '1' };
  return (await runGit(args, { env, input, timeoutMs: SILENCE_MS })).toString().trim();
}

function explainGitError(error: unknown, what: string, fix: string): unknown {
  if (!(error instanceof GitError)) return error;
  const cause = /^remote: (?:error: )?(.*\S)/m.exec(error.stderr)?.[1] ?? error.message;
  return new TagshelfError(`Could not ${what} (${cause}). ${fix}`);
}

async function gitOrExplain(args: string[], what: string, fix: string, input?: string) {
  return git(args, input).catch((error: unknown) => {
    throw explainGitError(error, what, fix);
  });
}

/** The checked-out branch, from the moment that it was level with `origin`. */
export interface CheckedOutBranch {
  /** Commits the folder and nothing else, if anything in it changed. */
  commit(folder: string, message: string): Promise<void>;
  /** False if `origin` has moved meanwhile. The commit is then undone, files and all. */
  publish(): Promise<boolean>;
}

/** A run that waited its turn was checked out before the run ahead of it committed. */
export async function catchUp(): Promise<CheckedOutBranch> {
  const ref = await gitOrExplain(
    ['symbolic-ref', 'HEAD'],
    'find the branch to commit to',
    'Check out a branch first, or set the input "commit" to false.',
  );
  const fetchTip = async () => {
    const fetch = ['fetch', '--quiet', '--no-tags', 'origin', ref];
    await gitOrExplain(fetch, `fetch ${ref}`, 'Run the workflow again.');
    return git(['rev-parse', 'FETCH_HEAD']);
  };
  const tip = await fetchTip();
  await gitOrExplain(
    ['merge', '--ff-only', tip],
    `catch up with ${ref}`,
    'Run the workflow again.',
  );
  const start = await git(['rev-parse', 'HEAD']);

  return {
    async commit(folder, message) {
      const fix = 'See that it is inside the repository, and that git does not ignore it.';
      await gitOrExplain(['add', '--all', '--', folder], `commit ${folder}`, fix);
      if ((await git(['diff', '--cached', '--name-only', '--', folder])) === '') return;
      const commit = ['commit', '--quiet', '--file=-', '--', folder];
      await gitOrExplain(commit, `commit ${folder}`, fix, message);
    },

    async publish() {
      const head = await git(['rev-parse', 'HEAD']);
      // With nothing to push, a moved branch still matters: the site would be built from old data.
      if (head === start) return (await fetchTip()) === tip;
      try {
        await git(['push', '--quiet', 'origin', `HEAD:${ref}`]);
        return true;
      } catch (error) {
        const now = await fetchTip();
        // The push may have arrived although its answer did not.
        if (now === head) return true;
        if (now === tip) {
          const fix = 'Give the job "contents: write", and let it past any rule on the branch.';
          throw explainGitError(error, `push to ${ref}`, fix);
        }
        await git(['reset', '--keep', start]);
        return false;
      }
    },
  };
}
