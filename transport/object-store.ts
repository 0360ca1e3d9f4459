import { posix } from 'node:path';
import { getOrMake } from '../registry/maps.js';
import { absent, found } from '../registry/outcome.js';
import type { Entry, Snapshot } from '../registry/snapshot.js';

/** Git objects by id. Both calls throw `Unavailable` when the transport fails. */
export interface ObjectStore {
  tree(id: string): Promise<Entry[]>;
  blob(entry: Entry): Promise<Uint8Array>;
}

const MAX_LINKS = 16;
const MAX_LINK_LENGTH = 4096;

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
    if (path.startsWith('/') || links > MAX_LINKS) return null;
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
      if (entry.size > MAX_LINK_LENGTH) return null;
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
    readLink: (link) => store.blob(link),
    async file(path) {
      const resolved = await resolve(path);
      if (resolved?.entry.kind !== 'file') return absent;
      const { entry } = resolved;
      const bytes = () => store.blob(entry);
      return found({ path: resolved.path, id: entry.id, size: entry.size, bytes });
    },
  };
}
