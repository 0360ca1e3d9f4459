import { posix } from 'node:path';
import { getOrMake } from '../registry/maps.js';
import { absent, found, type Absent, type Found } from './outcome.js';

export interface Entry {
  name: string;
  kind: 'file' | 'folder' | 'link' | 'submodule';
  /** The git object id, equal wherever the content is. */
  id: string;
  /** In bytes; 0 for a folder or a submodule. */
  size: number;
}

/** Git objects by id. Both calls throw `Unavailable` when the transport fails. */
export interface ObjectStore {
  tree(id: string): Promise<Entry[]>;
  blob(entry: Entry): Promise<Uint8Array>;
}

export interface File {
  /** Where the file really is, after symbolic links. */
  path: string;
  id: string;
  /** Known before the bytes are fetched, so that a limit costs nothing. */
  size: number;
  bytes(): Promise<Uint8Array>;
}

/**
 * The files of one commit, whatever brings them. Paths use `/`, and the root is `''`. Links are
 * followed while they stay inside. Calls that are made together share requests, so prefer
 * `Promise.all` to a loop of `await`.
 */
export interface Snapshot {
  list(folder: string): Promise<Found<Entry[]> | Absent>;
  file(path: string): Promise<Found<File> | Absent>;
}

const MOST_LINKS = 16;
const LONGEST_LINK = 4096;

export function entryKind(mode: number): Entry['kind'] {
  const type = mode & 0o170000;
  if (type === 0o040000) return 'folder';
  if (type === 0o120000) return 'link';
  return type === 0o160000 ? 'submodule' : 'file';
}

/** Asks a store for each object once, for as long as the result is kept. */
export function remembering(store: ObjectStore): ObjectStore {
  const trees = new Map<string, Promise<Entry[]>>();
  const blobs = new Map<string, Promise<Uint8Array>>();
  return {
    tree: (id) => getOrMake(trees, id, () => store.tree(id)),
    blob: (entry) => getOrMake(blobs, entry.id, () => store.blob(entry)),
  };
}

export function treeSnapshot(store: ObjectStore, root: string): Snapshot {
  async function resolve(path: string, links = 0): Promise<{ path: string; entry: Entry } | null> {
    if (path.startsWith('/') || links > MOST_LINKS) return null;
    const parts = posix.normalize(path).split('/');
    const names = parts.filter((part) => part !== '' && part !== '.');
    if (names[0] === '..') return null;
    let entry: Entry | undefined = { name: '', kind: 'folder', id: root, size: 0 };
    for (const [depth, name] of names.entries()) {
      if (entry.kind !== 'folder') return null;
      const siblings: Entry[] = await store.tree(entry.id);
      entry = siblings.find((sibling) => sibling.name === name);
      if (!entry) return null;
      if (entry.kind !== 'link') continue;
      if (entry.size > LONGEST_LINK) return null;
      const target = Buffer.from(await store.blob(entry)).toString();
      if (target.startsWith('/')) return null;
      const followed = posix.join(...names.slice(0, depth), target, ...names.slice(depth + 1));
      return resolve(followed, links + 1);
    }
    return { path: names.join('/'), entry };
  }

  return {
    async list(folder) {
      const entry = (await resolve(folder))?.entry;
      return entry?.kind === 'folder' ? found(await store.tree(entry.id)) : absent;
    },
    async file(path) {
      const resolved = await resolve(path);
      if (resolved?.entry.kind !== 'file') return absent;
      const { entry } = resolved;
      const bytes = () => store.blob(entry);
      return found({ path: resolved.path, id: entry.id, size: entry.size, bytes });
    },
  };
}
