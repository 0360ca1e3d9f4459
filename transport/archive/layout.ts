import { limits } from '../../registry/limits.js';
import { count } from '../../registry/text.js';
import { findInstallObstacle } from '../installable.js';
import { isGitFolder } from './tree.js';

/** Its message follows "the archive" in a sentence. */
export class BadArchive extends Error {}

/** A file or a symbolic link. */
export interface ArchiveFile {
  mode: number;
  id: string;
  size: number;
  /** Where a file's bytes are in the spool. */
  offset: number;
  /** A link's. */
  target?: string;
}

export type ArchiveFolder = Map<string, ArchiveFolder | ArchiveFile>;

const MAX_PATH_LENGTH = 4096;
const MAX_NAME_LENGTH = 255;

const quoted = (path: string) => JSON.stringify(path.slice(0, 200));
const isAbsolute = (path: string) => /^([\\/]|[a-z]:)/i.test(path);
const namesIn = (path: string) => path.split('/').filter((name) => name !== '' && name !== '.');

function checkedNames(path: string): string[] {
  const names = namesIn(path);
  if (isAbsolute(path) || path.split(/[\\/]/).includes('..')) {
    throw new BadArchive(`has an entry outside its folder, ${quoted(path)}`);
  }
  if (path.includes('\uFFFD')) {
    throw new BadArchive(`has a name that is not UTF-8, ${quoted(path)}`);
  }
  const isLong =
    path.length > MAX_PATH_LENGTH || names.some(({ length }) => length > MAX_NAME_LENGTH);
  if (isLong || names.length > limits.nesting) {
    throw new BadArchive(`has a path that is too long or too deep, ${quoted(path)}`);
  }
  return names;
}

/** Where an archive's entries go. Nothing of it is on disk, so a bad path can do no harm. */
export class ArchiveLayout {
  readonly #root: ArchiveFolder = new Map();
  #folders = 0;
  #files = 0;
  #bytes = 0;

  #folder(names: string[], path: string): ArchiveFolder {
    let folder = this.#root;
    for (const name of names) {
      if (!folder.has(name)) {
        if (++this.#folders > limits.archiveFiles) {
          throw new BadArchive(`has more than ${count(limits.archiveFiles, 'folder')}`);
        }
        folder.set(name, new Map());
      }
      const inner = folder.get(name);
      if (!(inner instanceof Map)) {
        throw new BadArchive(`has an entry beneath a link or a file, ${quoted(path)}`);
      }
      folder = inner;
    }
    return folder;
  }

  addFolder(path: string): void {
    const names = checkedNames(path);
    if (!names.some(isGitFolder)) this.#folder(names, path);
  }

  /** As with tar, a later entry replaces an earlier one of the same path. */
  add(path: string, leaf: ArchiveFile): void {
    const names = checkedNames(path);
    if (++this.#files > limits.archiveFiles) {
      throw new BadArchive(`has more than ${count(limits.archiveFiles, 'file')}`);
    }
    if ((this.#bytes += leaf.size) > limits.archiveBytes) throw tooLarge();
    if (names.some(isGitFolder)) return;
    const name = names.pop();
    const folder = this.#folder(names, path);
    if (name === undefined || folder.get(name) instanceof Map) {
      throw new BadArchive(`has both a file and a folder at ${quoted(path)}`);
    }
    folder.set(name, leaf);
  }

  /** Git knows no hard links: one is a copy of the entry that it names. */
  addHardLink(path: string, original: string): void {
    const names = checkedNames(original);
    if (namesIn(path).some(isGitFolder)) return;
    const leaf = names.reduce<ArchiveFolder | ArchiveFile | undefined>(
      (node, name) => (node instanceof Map ? node.get(name) : undefined),
      this.#root,
    );
    if (!leaf || leaf instanceof Map) {
      throw new BadArchive(`has a hard link to no file of its own, ${quoted(path)}`);
    }
    this.add(path, leaf);
  }

  /** The package's root: the one folder that holds everything, or else the archive's own. */
  finish(): ArchiveFolder {
    // Beside a folder, macOS's tar writes its attributes as ._NAME.
    const isAttributes = (name: string) => name.startsWith('._') && this.#root.has(name.slice(2));
    const [first, second] = [...this.#root].filter(([name]) => !isAttributes(name));
    const root = !second && first?.[1] instanceof Map ? first[1] : this.#root;
    const obstacle = findInstallObstacle(pathsIn(root));
    if (obstacle) {
      const what =
        obstacle.kind === 'escaping-link' ? 'a link that leaves its folder' : 'an unsafe path';
      throw new BadArchive(`has ${what}, ${quoted(obstacle.path)}`);
    }
    return root;
  }
}

export const tooLarge = () =>
  new BadArchive(`unpacks to more than ${limits.archiveBytes / 2 ** 20} MB`);

function pathsIn(folder: ArchiveFolder, prefix = ''): { path: string; linkTarget?: string }[] {
  return [...folder].flatMap(([name, node]) =>
    node instanceof Map
      ? pathsIn(node, `${prefix}${name}/`)
      : { path: prefix + name, linkTarget: node.target },
  );
}
