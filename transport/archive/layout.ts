import { limits } from '../../registry/limits.js';
import { count } from '../../registry/text.js';
import { isGitFolder } from './tree.js';

/** Its message follows "the archive" in a sentence. */
export class BadArchive extends Error {}

/** A file or a symbolic link. */
export interface Leaf {
  mode: number;
  id: string;
  size: number;
  /** Where a file's bytes are in the spool. */
  offset: number;
  /** A link's. */
  target?: string;
}

export type Folder = Map<string, Folder | Leaf>;

const MAX_LINKS = 40;
const LONGEST_PATH = 4096;
const LONGEST_NAME = 255;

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
  const isLong = path.length > LONGEST_PATH || names.some(({ length }) => length > LONGEST_NAME);
  if (isLong || names.length > limits.nesting) {
    throw new BadArchive(`has a path that is too long or too deep, ${quoted(path)}`);
  }
  return names;
}

/** Where an archive's entries go. Nothing of it is on disk, so a bad path can do no harm. */
export class Layout {
  readonly #root: Folder = new Map();
  #folders = 0;
  #files = 0;
  #bytes = 0;

  #folder(names: string[], path: string): Folder {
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
  add(path: string, leaf: Leaf): void {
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
    const leaf = names.reduce<Folder | Leaf | undefined>(
      (node, name) => (node instanceof Map ? node.get(name) : undefined),
      this.#root,
    );
    if (!leaf || leaf instanceof Map) {
      throw new BadArchive(`has a hard link to no file of its own, ${quoted(path)}`);
    }
    this.add(path, leaf);
  }

  /** The package's root: the one folder that holds everything, or else the archive's own. */
  finish(): Folder {
    // Beside a folder, macOS's tar writes its attributes as ._NAME.
    const isAttributes = (name: string) => name.startsWith('._') && this.#root.has(name.slice(2));
    const [first, second] = [...this.#root].filter(([name]) => !isAttributes(name));
    const root = !second && first?.[1] instanceof Map ? first[1] : this.#root;
    checkLinks([root], '');
    return root;
  }
}

export const tooLarge = () =>
  new BadArchive(`unpacks to more than ${limits.archiveBytes / 2 ** 20} MB`);

function checkLinks(trail: Folder[], prefix: string): void {
  for (const [name, node] of trail.at(-1) ?? []) {
    if (node instanceof Map) checkLinks([...trail, node], `${prefix}${name}/`);
    else if (node.target !== undefined && leaves([...trail], node.target)) {
      throw new BadArchive(`has a link that leaves its folder, ${quoted(prefix + name)}`);
    }
  }
}

/** Walks a link as the system would, since two links that each look harmless can climb out. */
function leaves(trail: Folder[], target: string): boolean {
  const isUnsafe = (path: string) =>
    isAbsolute(path) || path.includes('\\') || path.length > LONGEST_PATH;
  if (isUnsafe(target)) return true;
  const ahead = namesIn(target).reverse();
  let links = 0;
  for (let name = ahead.pop(); name !== undefined; name = ahead.pop()) {
    const node = trail.at(-1)?.get(name);
    if (name === '..') {
      trail.pop();
      if (trail.length === 0) return true;
    } else if (node instanceof Map) {
      trail.push(node);
    } else if (node?.target !== undefined && ++links <= MAX_LINKS) {
      if (isUnsafe(node.target)) return true;
      ahead.push(...namesIn(node.target).reverse());
    } else {
      // It dangles here, but a file system that ignores case might walk on.
      return ahead.includes('..');
    }
  }
  return false;
}
