import { existsSync } from 'node:fs';
import { dataPaths } from '../../../registry/data-folder.js';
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

/** All that the remote said, without its rules and blank lines; else git's own error. */
function reasonOf(error: GitError): string {
  const lines = [...error.stderr.matchAll(/^remote:(?: error:)?(.*)/gm)]
    .map(([, line = '']) => line.replace(/—+/g, '').replace(/^[\s-]+|\s+$/g, ''))
    .filter(Boolean);
  const rejection = /\[remote rejected\].*?\((.*)\)/.exec(error.stderr)?.[1];
  return lines.length > 0 ? lines.join(' | ') : (rejection ?? error.message);
}

const PUSH_FIXES: [reason: RegExp, fix: string][] = [
  [
    /cannot contain secrets/i,
    "A package's files hold what looks like a secret, and its author should revoke it. To go on, allow it at GitHub's link, or list the data folder under paths-ignore in .github/secret_scanning.yml.",
  ],
  [
    /GH001|file size limit/,
    'Keep mirrorLimit under 100 MB, exclude packages in registry.yml, or split the registry.',
  ],
  [
    /GH006|GH013|protected branch/i,
    'Besides "contents: write", the job needs a way past that rule: lift it, or give the checkout step a token that may bypass it.',
  ],
  [/permission|denied|not granted|403/i, 'Give the job "contents: write".'],
];

function explainGitError(error: unknown, what: string, fix?: string): unknown {
  if (!(error instanceof GitError)) return error;
  const reason = reasonOf(error);
  fix ??= PUSH_FIXES.find(([pattern]) => pattern.test(reason))?.[1];
  return new TagshelfError(`Could not ${what} (${reason}). ${fix ?? 'Run the workflow again.'}`);
}

async function gitOrExplain(args: string[], what: string, fix: string, input?: string) {
  return git(args, input).catch((error: unknown) => {
    throw explainGitError(error, what, fix);
  });
}

/** The checked-out branch, from the moment that it was level with `origin`. */
export interface CheckedOutBranch {
  /** Commits the data folder and nothing else, if anything in it changed. */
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
      // A common rule such as `*.tar.gz` in .gitignore would leave out files that the index names.
      const { content, mirror } = dataPaths(folder);
      const stores = [content, mirror].filter((path) => existsSync(path));
      if (stores.length > 0)
        await gitOrExplain(['add', '--force', '--', ...stores], `commit ${folder}`, fix);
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
        if (now === tip) throw explainGitError(error, `push to ${ref}`);
        await git(['reset', '--keep', start]);
        return false;
      }
    },
  };
}
