import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { posix } from 'node:path';
import { TagshelfError } from '../../registry/errors.js';
import { compareText } from '../../registry/versions.js';
import {
  describeObstacle,
  findInstallObstacle,
  type InstallObstacle,
  type PathEntry,
} from '../../transport/index.js';

export interface PackageFile {
  /** One character a byte, because a git path need not be UTF-8. Parts are joined by `/`. */
  path: string;
  kind: 'file' | 'executable' | 'link';
  /** For a link, its target. */
  bytes(): Buffer;
}

const onDisk = (folder: string, path: string) =>
  Buffer.concat([Buffer.from(`${folder}/`), Buffer.from(path, 'latin1')]);
export const shownPath = (path: string) => Buffer.from(path, 'latin1').toString();

/** Every file and link under a folder. No link is followed. */
export function filesIn(folder: string, prefix = ''): PackageFile[] {
  return fs.readdirSync(onDisk(folder, prefix), 'latin1').flatMap((name): PackageFile[] => {
    const path = prefix + name;
    const place = onDisk(folder, path);
    const stats = fs.lstatSync(place);
    if (stats.isDirectory()) return filesIn(folder, `${path}/`);
    if (stats.isSymbolicLink())
      return [{ path, kind: 'link', bytes: () => fs.readlinkSync(place, 'buffer') }];
    const bytes = () => (stats.isFile() ? fs.readFileSync(place) : Buffer.alloc(0));
    return [{ path, kind: stats.mode & 0o100 ? 'executable' : 'file', bytes }];
  });
}

/** Changes with any name, content, link or executable bit. */
export function digestOf(files: PackageFile[]): string {
  const hash = createHash('sha256');
  for (const file of files.toSorted((a, b) => compareText(a.path, b.path))) {
    const bytes = file.bytes();
    hash.update(`${file.kind} ${bytes.length} ${file.path}\0`).update(bytes);
  }
  return hash.digest('hex');
}

/** The files of a commit or an archive, before any of them is read. */
export interface FetchedTree {
  tree: string;
  entries: TreeFile[];
  submodules: string[];
  /** The bytes of each, in order. */
  read(entries: TreeFile[]): Promise<Buffer[]>;
}

/** `id` is what its `FetchedTree` finds it by. */
export type TreeFile = PathEntry & { id: string; kind: PackageFile['kind'] };

export const pathEntryOf = (file: PackageFile): PathEntry => ({
  path: Buffer.from(file.path, 'latin1'),
  linkTarget: file.kind === 'link' ? file.bytes() : undefined,
});

export const uninstallable = (obstacle: InstallObstacle) =>
  new TagshelfError(
    `it ${describeObstacle(obstacle)}. Ask for another version, and tell its author`,
  );

/** Writes exactly these files into a new folder, and refuses any that could reach out of it. */
export function writeFiles(folder: string, files: PackageFile[]): void {
  const obstacle = findInstallObstacle(files.map(pathEntryOf));
  if (obstacle) throw uninstallable(obstacle);
  // Folders first and links last, so that nothing is ever written through a link.
  for (const parent of new Set(['.', ...files.map(({ path }) => posix.dirname(path))])) {
    fs.mkdirSync(onDisk(folder, parent === '.' ? '' : parent), { recursive: true });
  }
  const links = files.filter(({ kind }) => kind === 'link');
  for (const file of [...files.filter(({ kind }) => kind !== 'link'), ...links]) {
    const place = onDisk(folder, file.path);
    // Two names may be one on a file system that ignores case.
    if (fs.lstatSync(place, { throwIfNoEntry: false })) {
      throw uninstallable({ kind: 'duplicate-path', path: shownPath(file.path) });
    }
    const mode = file.kind === 'executable' ? 0o777 : 0o666;
    if (file.kind === 'link') fs.symlinkSync(file.bytes(), place);
    else fs.writeFileSync(place, file.bytes(), { flag: 'wx', mode });
  }
}

/** The format is in docs/spec.md of https://github.com/git-lfs/git-lfs. */
export function isLfsPointer(file: PackageFile): boolean {
  const bytes = file.bytes();
  return (
    bytes.length < 1024 &&
    /^version \S+\/spec\/v1\r?\n(.*\r?\n)*?oid sha256:/.test(bytes.toString())
  );
}
