import type { Remote, Wanted } from '../../crawler/discover/source.js';
import { formatTime } from '../../registry/index-file.js';
import { absent, found, invalid, Unavailable } from '../../registry/outcome.js';
import { notACommit } from '../../registry/tag-faults.js';
import { gitObjects, readObjects, type GitObject } from './objects.js';
import { refIdFor, type Refs } from './refs.js';
import type { GitOptions } from './run-git.js';

function headerOf(object: GitObject | null | undefined): string {
  return object?.bytes.toString('latin1').split('\n\n', 1)[0] ?? '';
}

function signedAt(header: string, role: 'tagger' | 'committer'): string | null {
  // Eleven digits reach past the year 5000; a longer number is no date.
  const [, seconds] = new RegExp(`^${role} .*> (\\d{1,11})(?: \\S+)?$`, 'm').exec(header) ?? [];
  return seconds === undefined ? null : formatTime(new Date(Number(seconds) * 1000));
}

/** Opens releases whose objects are in a git folder on this machine. */
export async function openCheckouts(
  gitDir: string,
  refs: Refs,
  wanted: Wanted[],
  archiveUrl: Remote['archiveUrl'],
  options: GitOptions,
): ReturnType<Remote['open']> {
  const ids = wanted.flatMap((one) => [one.target, refIdFor(one, refs) ?? one.target]);
  const read = await readObjects(gitDir, ids, options);
  const objects = gitObjects(gitDir, options);
  return wanted.map(({ target, tag }, position) => {
    const [commit, ref] = read.slice(2 * position, 2 * position + 2);
    if (!commit) return absent;
    if (commit.type !== 'commit') return invalid(notACommit(tag ?? 'HEAD'));
    const header = headerOf(commit);
    const [, tree] = /^tree ([0-9a-f]+)$/m.exec(header) ?? [];
    if (tree === undefined) throw new Unavailable(`commit ${target} is damaged`);
    const tagged = ref?.type === 'tag' ? signedAt(headerOf(ref), 'tagger') : null;
    const date = tagged ?? signedAt(header, 'committer');
    return found({ commit: target, tree, date, archive: archiveUrl(target), objects });
  });
}
