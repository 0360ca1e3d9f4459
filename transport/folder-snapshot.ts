import { lstat, readdir, readFile, readlink } from 'node:fs/promises';
import { join } from 'node:path';
import { nullIfMissing } from '../registry/errors.js';
import type { Entry, Snapshot } from '../registry/snapshot.js';
import { remembering, treeSnapshot } from './object-store.js';

/**
 * A working folder as it is on disk, without `.git` and whatever `skip` names by its path from the
 * root. Nothing is hashed, so an entry's id is its path: never store what is read from this.
 */
export function folderSnapshot(
  root: string,
  skip: (path: string) => boolean = () => false,
): Snapshot {
  async function entryOf(folder: string, name: string): Promise<Entry[]> {
    const id = `${folder}/${name}`;
    if (name === '.git' || skip(id.slice(1))) return [];
    // A name that is not UTF-8 cannot be asked for again.
    const stats = await lstat(join(root, id)).catch(nullIfMissing);
    if (!stats) return [];
    if (stats.isDirectory()) return [{ name, kind: 'folder', id, size: 0 }];
    if (stats.isSymbolicLink()) return [{ name, kind: 'link', id, size: stats.size }];
    return stats.isFile() ? [{ name, kind: 'file', id, size: stats.size }] : [];
  }

  const store = remembering({
    async tree(folder) {
      const names = (await readdir(join(root, folder))).sort();
      return (await Promise.all(names.map((name) => entryOf(folder, name)))).flat();
    },
    blob: ({ id, kind }) =>
      kind === 'link' ? readlink(join(root, id), 'buffer') : readFile(join(root, id)),
  });
  return treeSnapshot(store, '');
}
