import { limits } from '../registry/limits.js';
import { getOrMake } from '../registry/maps.js';
import type { ReleaseFile } from '../registry/snapshot.js';
import { count } from '../registry/text.js';
import { entryKind } from './object-store.js';
import {
  parseRawTree,
  readOne,
  UnreadableTree,
  type RawObject,
  type RawObjects,
  type RawTreeEntry,
} from './raw-objects.js';

/** A file or a symbolic link, with its path from the repository's root. */
export interface ReleaseEntry {
  path: Buffer;
  id: string;
  kind: ReleaseFile['mode'];
  linkTarget?: Buffer;
}

export interface ReleaseTree {
  /** All in and under the release's folder, in git's order, then what its links lead to. */
  entries: ReleaseEntry[];
  submodules: string[];
  /** The trees and links that it took to learn this, by id. */
  visited: Map<string, RawObject>;
}

const MAX_LINKS = 40;

/** Lists one folder of a tree without reading the others. Throws `UnreadableTree`. */
export async function listReleaseTree(
  objects: RawObjects,
  tree: string,
  directory = '',
): Promise<ReleaseTree> {
  // Paths here have one character a byte.
  const entries = new Map<string, ReleaseEntry>();
  const submodules: string[] = [];
  const visited = new Map<string, RawObject>();
  const folders = new Set<string>();
  const reads = new Map<string, Promise<Buffer>>();
  const read = (id: string, type: RawObject['type']) =>
    getOrMake(reads, id, async () => {
      const bytes = await readOne(objects, id);
      visited.set(id, { type, bytes });
      return bytes;
    });
  const list = async (id: string) => parseRawTree(await read(id, 'tree'), id);

  async function add(names: string[], { mode, id }: Omit<RawTreeEntry, 'name'>): Promise<void> {
    const path = names.join('/');
    // A few small trees that name each other many times can stand for billions of files.
    if (entries.size > limits.archiveFiles || folders.size > limits.archiveFiles)
      throw new UnreadableTree(`has more than ${count(limits.archiveFiles, 'file')}`);
    if (names.length > limits.nesting) throw new UnreadableTree('has folders that are too deep');
    const kind = entryKind(mode);
    if (kind === 'submodule') {
      submodules.push(Buffer.from(path, 'latin1').toString());
    } else if (kind !== 'folder') {
      entries.set(path, {
        path: Buffer.from(path, 'latin1'),
        id,
        kind: kind === 'file' && mode & 0o100 ? 'executable' : kind,
        linkTarget: kind === 'link' ? await read(id, 'blob') : undefined,
      });
    } else if (!folders.has(path)) {
      folders.add(path);
      const children = await list(id);
      if (new Set(children.map(({ name }) => name)).size < children.length)
        throw new UnreadableTree(`has the damaged tree ${id}`);
      // Asked for together, the subfolders cost one wait.
      await Promise.all(
        children
          .filter((one) => entryKind(one.mode) === 'folder')
          .map((one) => read(one.id, 'tree')),
      );
      for (const child of children) await add([...names, child.name], child);
    }
  }

  /** Adds what a path leads to, and the links on the way. */
  async function follow(path: string): Promise<void> {
    const here: RawTreeEntry[] = [];
    const ahead = path.split('/');
    let followed = 0;
    for (let name = ahead.shift(); name !== undefined; name = ahead.shift()) {
      if (name === '..' && !here.pop()) return;
      if (/^\.{0,2}$/.test(name)) continue;
      const entry = (await list(here.at(-1)?.id ?? tree)).find((one) => one.name === name);
      if (!entry) return;
      if (entryKind(entry.mode) === 'folder') {
        here.push(entry);
        continue;
      }
      const names = [...here, entry].map((one) => one.name);
      await add(names, entry);
      const target = entries.get(names.join('/'))?.linkTarget?.toString('latin1');
      if (target === undefined || target.startsWith('/') || ++followed > MAX_LINKS) return;
      ahead.unshift(...target.split('/'));
    }
    const names = here.map(({ name }) => name);
    const end = here.at(-1);
    // A link to a folder above it is never installed.
    if (end && !path.startsWith(`${names.join('/')}/`)) await add(names, end);
  }

  if (directory === '') await add([], { mode: 0o040000, id: tree });
  else {
    await follow(Buffer.from(directory).toString('latin1'));
    for (const [path, { kind }] of entries) if (kind === 'link') await follow(path);
  }
  return { entries: [...entries.values()], submodules, visited };
}
