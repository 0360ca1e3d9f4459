import { createHash, type Hash } from 'node:crypto';
import { gitObjectId } from '../../registry/object-id.js';

export const FILE = 0o100644;
export const EXECUTABLE = 0o100755;
export const LINK = 0o120000;
export const FOLDER = 0o040000;

/** Git keeps one bit of a file's permissions. */
export const fileMode = (permissions: number) => (permissions & 0o100 ? EXECUTABLE : FILE);

/** Git tracks nothing of this name, and obeys what it finds there. */
export const isGitFolder = (name: string) => name.toLowerCase() === '.git';

/** Gives a blob's id once it has been fed `size` bytes. */
export const blobHash = (size: number): Hash => createHash('sha1').update(`blob ${size}\0`);

export interface GitTreeEntry {
  name: string;
  mode: number;
  id: string;
}

export const EMPTY_TREE = gitObjectId('tree', new Uint8Array());

/** Without empty folders, and in git's order: by bytes, a folder's name ending in "/". */
export function inGitOrder<T extends GitTreeEntry>(entries: T[]): T[] {
  return entries
    .filter(({ id }) => id !== EMPTY_TREE)
    .map((entry) => ({ entry, key: Buffer.from(entry.name + (entry.mode === FOLDER ? '/' : '')) }))
    .sort((a, b) => Buffer.compare(a.key, b.key))
    .map(({ entry }) => entry);
}

export const treeId = (entries: GitTreeEntry[]) => gitObjectId('tree', treeBytes(entries));

export function treeBytes(entries: GitTreeEntry[]): Buffer {
  const parts = inGitOrder(entries).flatMap(({ name, mode, id }) => [
    Buffer.from(`${mode.toString(8)} ${name}\0`),
    Buffer.from(id, 'hex'),
  ]);
  return Buffer.concat(parts);
}
