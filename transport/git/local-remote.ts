import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { formatTime } from '../../registry/index-file.js';
import { absent, found, Unavailable } from '../../registry/outcome.js';
import type { CommitRequest, GitRemote, OpenedCommit } from '../remote.js';
import { gitObjects, readObjects, type GitObject } from './objects.js';
import { parseRefs, refIdFor, tagListingOf, type GitRefs } from './refs.js';
import { GitError, runGit, type GitOptions } from './run-git.js';

/** The git folder of a repository, bare or not; null if `path` is no repository. */
export function gitDirOf(path: string): string | null {
  if (existsSync(join(path, '.git'))) return join(path, '.git');
  return ['HEAD', 'objects'].some((part) => !existsSync(join(path, part))) ? null : path;
}

/** A repository on this machine, read in place. */
export function localGitRemote(gitDir: string, options: GitOptions = {}): GitRemote {
  let refs = parseRefs('');
  return {
    async listTags() {
      const args = [`--git-dir=${gitDir}`, 'show-ref', '--head', '--tags', '--dereference'];
      const output = await runGit(args, options).catch((error: unknown) => {
        // With no refs at all, show-ref exits 1 and prints nothing.
        if (error instanceof GitError && error.exitCode === 1 && !error.stderr) return '';
        throw error;
      });
      refs = parseRefs(output.toString());
      return tagListingOf(refs);
    },
    openCommits: (wanted) => openLocalCommits(gitDir, refs, wanted, options),
    fetchCommits: () => Promise.resolve(gitDir),
    close: () => Promise.resolve(),
  };
}

/** Opens commits whose objects are in a git folder on this machine. */
export async function openLocalCommits(
  gitDir: string,
  refs: GitRefs,
  wanted: CommitRequest[],
  options: GitOptions,
): Promise<OpenedCommit[]> {
  const ids = wanted.flatMap((one) => [one.target, refIdFor(one, refs) ?? one.target]);
  const read = await readObjects(gitDir, ids, options);
  const objects = gitObjects(gitDir, options);
  return wanted.map(({ target }, position) => {
    const [commit, ref] = read.slice(2 * position, 2 * position + 2);
    if (!commit) return absent;
    if (commit.type !== 'commit') return { kind: 'not-a-commit' };
    const [, tree] = /^tree ([0-9a-f]+)$/m.exec(headerOf(commit)) ?? [];
    if (tree === undefined) throw new Unavailable(`commit ${target} is damaged`);
    const tag = ref?.type === 'tag' ? ref : null;
    const date = (tag && dateOf(tag, 'tagger')) ?? dateOf(commit, 'committer');
    const tagMessage = tag?.bytes.toString('utf8', headerOf(tag).length + 2);
    return found({ commit: target, tree, date, tagMessage, objects });
  });
}

function headerOf(object: GitObject): string {
  return object.bytes.toString('latin1').split('\n\n', 1)[0] ?? '';
}

function dateOf(object: GitObject, role: 'tagger' | 'committer'): string | null {
  // Eleven digits reach past the year 5000; a longer number is no date.
  const line = new RegExp(`^${role} .*> (\\d{1,11})(?: \\S+)?$`, 'm');
  const [, seconds] = line.exec(headerOf(object)) ?? [];
  return seconds === undefined ? null : formatTime(new Date(Number(seconds) * 1000));
}
