import { TagshelfError } from '../../registry/errors.js';
import { fetchObjects, isGone, runGit } from '../../transport/index.js';
import type { Session } from '../session.js';
import type { FetchTarget } from '../trust.js';
import { askRemote } from './git-remote.js';
import { shownPath, type FetchedTree, type TreeFile } from './package-files.js';

const EVERYTHING = ['+refs/heads/*:refs/heads/*', '+refs/tags/*:refs/tags/*'];
const LISTED = /^(\d+) (\w+) (\w+) +(\S+)\t(.*)$/s;

/** Longer than any target that a system accepts. */
const MAX_LINK_BYTES = 4097;

/** Makes a bare repository in `cwd`, and gives the function that runs git in it. */
async function newRepository({ signal }: Session, cwd: string, isSha256: boolean) {
  const git = (args: string[], input?: string) =>
    runGit(['--git-dir=.', ...args], { cwd, input, signal });
  const format = `--object-format=${isSha256 ? 'sha256' : 'sha1'}`;
  await git(['init', '--quiet', '--bare', '--template=', format]);
  return git;
}

/** The commit that an abbreviated id means; null if none or several do. No server tells that. */
export async function expandCommitId(
  session: Session,
  target: FetchTarget,
  { prefix, isSha256 }: { prefix: string; isSha256: boolean },
  cwd: string,
): Promise<string | null> {
  const git = await newRepository(session, cwd, isSha256);
  await askRemote(session, target, (url, how) => fetchObjects(cwd, url, EVERYTHING, how, true));
  const answer = await git(['cat-file', '--batch-check'], `${prefix}^{commit}\n`);
  return /^(\w+) commit /.exec(answer.toString())?.[1] ?? null;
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
  const git = await newRepository(session, cwd, commit.length === 64);
  await askRemote(session, target, (url, options) =>
    fetchObjects(cwd, url, [commit], options).catch((error: unknown) => {
      if (!isGone(error)) throw error;
      // Some servers give only what a ref names, but the commit may be in some ref's history.
      return fetchObjects(cwd, url, EVERYTHING, options, true);
    }),
  );

  const kinds = await git(['cat-file', '--batch-check'], `${commit}\n${commit}^{tree}\n`);
  const [, tree] = /^\w+ commit \d+\n(\w+) tree /.exec(kinds.toString()) ?? [];
  if (!tree) {
    throw new TagshelfError(
      `it does not have the commit ${commit}. Ask for another version, or run "tagshelf update"`,
    );
  }

  async function read(entries: TreeFile[]) {
    if (entries.length === 0) return [];
    const contents = await git(
      ['cat-file', '--batch'],
      entries.map(({ id }) => `${id}\n`).join(''),
    );
    let end = -1;
    return entries.map(({ size = 0 }) => {
      const start = contents.indexOf('\n', end + 1) + 1;
      end = start + size;
      return contents.subarray(start, end);
    });
  }

  const entries: TreeFile[] = [];
  const submodules: string[] = [];
  const listing = (await git(['ls-tree', '-r', '-z', '-l', tree])).toString('latin1');
  for (const line of listing.split('\0')) {
    const [, mode, type, id = '', size, path = ''] = LISTED.exec(line) ?? [];
    const kind = mode === '120000' ? 'link' : mode === '100755' ? 'executable' : 'file';
    if (type === 'commit') submodules.push(shownPath(path));
    if (type !== 'blob') continue;
    entries.push({ path: Buffer.from(path, 'latin1'), id, kind, size: Number(size) });
  }
  const links = entries.filter(({ kind }) => kind === 'link');
  const readable = links.filter(({ size = 0 }) => size < MAX_LINK_BYTES);
  const targets = await read(readable);
  // A target too long to read counts as one that leads out.
  for (const link of links) link.linkTarget = '/';
  readable.forEach((link, at) => (link.linkTarget = targets[at]));
  return { tree, entries, submodules, read };
}
