import { TagshelfError } from '../../registry/errors.js';
import { limits } from '../../registry/limits.js';
import { fetchObjects, isGone, runGit } from '../../transport/index.js';
import type { Session } from '../session.js';
import type { FetchTarget } from '../trust.js';
import { askRemote } from './git-remote.js';
import type { PackageFile } from './package-files.js';

const EVERYTHING = ['+refs/heads/*:refs/heads/*', '+refs/tags/*:refs/tags/*'];
const LISTED = /^(\d+) (\w+) (\w+) +(\S+)\t(.*)$/s;

export interface FetchedTree {
  tree: string;
  files: PackageFile[];
  submodules: string[];
}

/**
 * The files of one commit, read from its objects: no checkout is made, so no attribute, filter or
 * hook has a say. The repository is new, so git has hashed every object in it.
 */
export async function fetchCommit(
  session: Session,
  target: FetchTarget,
  commit: string,
  cwd: string,
): Promise<FetchedTree> {
  const git = (args: string[], input?: string) =>
    runGit(['--git-dir=.', ...args], { cwd, input, signal: session.signal });

  const format = `--object-format=${commit.length === 64 ? 'sha256' : 'sha1'}`;
  await git(['init', '--quiet', '--bare', '--template=', format]);
  await askRemote(session, target, (url, options) =>
    fetchObjects(cwd, url, [commit], options).catch((error: unknown) => {
      if (!isGone(error)) throw error;
      // Some servers give only what a ref names, but the commit may be in some ref's history.
      return fetchObjects(cwd, url, EVERYTHING, options, true);
    }),
  );

  const kinds = await git(['cat-file', '--batch-check'], `${commit}\n${commit}^{tree}\n`);
  const [, tree] = /^\w+ commit \d+\n(\w+) tree /.exec(kinds.toString()) ?? [];
  if (!tree) throw new TagshelfError(`it no longer has the commit ${commit}`);

  const listing = (await git(['ls-tree', '-r', '-z', '-l', tree])).toString('latin1');
  const entries = listing.split('\0', limits.archiveFiles + 1).flatMap((line) => {
    const [, mode, type, id = '', size, path = ''] = LISTED.exec(line) ?? [];
    return mode ? { mode, type, id, size: Number(size), path } : [];
  });
  const blobs = entries.filter(({ type }) => type === 'blob');
  const total = blobs.reduce((sum, { size }) => sum + size, 0);
  if (entries.length > limits.archiveFiles || total > limits.archiveBytes) {
    throw new TagshelfError('it is over the limit of 200 MB and 50,000 files');
  }

  const contents = await git(['cat-file', '--batch'], blobs.map(({ id }) => `${id}\n`).join(''));
  let end = -1;
  const files = blobs.map(({ mode, size, path }): PackageFile => {
    const start = contents.indexOf('\n', end + 1) + 1;
    end = start + size;
    const kind = mode === '120000' ? 'link' : mode === '100755' ? 'executable' : 'file';
    return { path, kind, bytes: () => contents.subarray(start, start + size) };
  });
  const submodules = entries.filter(({ type }) => type === 'commit').map(({ path }) => path);
  return { tree, files, submodules };
}
