import { createHash } from 'node:crypto';
import type { Entry } from '../registry/snapshot.js';
import { entryKind, remembering, type ObjectStore } from './object-store.js';

/** Git objects as their own bytes, on this machine. Both calls may throw `UnreadableTree`. */
export interface RawObjects {
  /** In the order asked. `maxBytes` is for all of them together. */
  read(ids: string[], maxBytes?: number): Promise<Buffer[]>;
  sizes(ids: string[]): Promise<number[]>;
}

export interface RawObject {
  type: 'blob' | 'tree';
  bytes: Buffer;
}

/** No other try would help. Its message follows "it" in a sentence about a release. */
export class UnreadableTree extends Error {}

export const missingObject = (id: string) =>
  new UnreadableTree(`needs the git object ${id}, which is gone`);

export const tooManyBytes = (maxBytes: number) =>
  new UnreadableTree(`unpacks to more than ${Math.round(maxBytes / 2 ** 20)} MB`);

export interface RawTreeEntry {
  /** One character a byte, since it need not be UTF-8. */
  name: string;
  mode: number;
  id: string;
}

export function parseRawTree(bytes: Buffer, treeId: string): RawTreeEntry[] {
  const entries: RawTreeEntry[] = [];
  for (let at = 0; at < bytes.length;) {
    const space = bytes.indexOf(0x20, at);
    const end = bytes.indexOf(0, at);
    if (space === -1 || end < space) throw new UnreadableTree(`has the damaged tree ${treeId}`);
    const mode = parseInt(bytes.toString('latin1', at, space), 8);
    at = end + 1 + treeId.length / 2;
    const name = bytes.toString('latin1', space + 1, end);
    entries.push({ name, mode, id: bytes.toString('hex', end + 1, at) });
  }
  return entries;
}

export function describeEntry({ name, mode, id }: RawTreeEntry): Entry {
  return { name: Buffer.from(name, 'latin1').toString(), kind: entryKind(mode), id, size: 0 };
}

/** Each object answers only to its own hash, so whatever is read from a tree id is that tree's. */
export function hashedObjects(objects: RawObject[], treeId: string): RawObjects {
  const idOf = ({ type, bytes }: RawObject) =>
    createHash(treeId.length === 64 ? 'sha256' : 'sha1')
      .update(`${type} ${bytes.length}\0`)
      .update(bytes)
      .digest('hex');
  const byId = new Map(objects.map((object) => [idOf(object), object.bytes]));
  const read = (ids: string[]) =>
    Promise.all(ids.map(async (id) => byId.get(id) ?? Promise.reject(missingObject(id))));
  return { read, sizes: async (ids) => (await read(ids)).map(({ length }) => length) };
}

export async function readOne(objects: RawObjects, id: string): Promise<Buffer> {
  const [bytes] = await objects.read([id]);
  if (!bytes) throw missingObject(id);
  return bytes;
}

export function objectStoreOf(objects: RawObjects): ObjectStore {
  return remembering({
    async tree(id) {
      const entries = parseRawTree(await readOne(objects, id), id).map(describeEntry);
      const blobs = entries.filter(({ kind }) => kind === 'file' || kind === 'link');
      const sizes = await objects.sizes(blobs.map((entry) => entry.id));
      blobs.forEach((entry, at) => (entry.size = sizes[at] ?? 0));
      return entries;
    },
    blob: ({ id }) => readOne(objects, id),
  });
}
