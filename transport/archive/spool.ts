import { createReadStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { buffer, json } from 'node:stream/consumers';
import pLimit from 'p-limit';
import { entryKind, type ObjectStore } from '../object-store.js';
import type { RawObject } from '../raw-objects.js';
import type { ArchiveFolder, ArchiveFile } from './layout.js';
import { inGitOrder, FOLDER, treeBytes, treeId } from './tree.js';

/*
 * A spool is one temporary file: an archive's files end to end, then a listing of each folder. So
 * an archive that waits to be read costs no memory, however many a list has.
 */

/** A file, a link, or a folder, whose bytes are the JSON of its entries. */
export interface SpoolEntry extends ArchiveFile {
  name: string;
}

/** The listings to append to a spool of `size` bytes, and the root among them. */
export function listFolders(
  top: ArchiveFolder,
  size: number,
): { root: SpoolEntry; listings: Buffer } {
  const listings: Buffer[] = [];
  let end = size;
  function list(name: string, folder: ArchiveFolder): SpoolEntry {
    const entries = [...folder].map(([inner, node]) =>
      node instanceof Map ? list(inner, node) : { ...node, name: inner },
    );
    const listing = Buffer.from(JSON.stringify(inGitOrder(entries)));
    const offset = end;
    listings.push(listing);
    end += listing.length;
    return { name, mode: FOLDER, id: treeId(entries), offset, size: listing.length };
  }
  const root = list('', top);
  return { root, listings: Buffer.concat(listings) };
}

export function bytesOf(spool: string, { offset, size, target }: ArchiveFile): Readable {
  return size === 0 || target !== undefined
    ? Readable.from([Buffer.from(target ?? '')])
    : createReadStream(spool, { start: offset, end: offset + size - 1 });
}

export const entriesOf = (spool: string, folder: SpoolEntry) =>
  json(bytesOf(spool, folder)) as Promise<SpoolEntry[]>;

// Readers ask for up to thousands of files together, which is more than a process may have open.
const MAX_OPEN = 4;

export function spoolObjects(spool: string, root: SpoolEntry): ObjectStore {
  const seen = new Map([[root.id, root]]);
  const limit = pLimit(MAX_OPEN);
  const stored = (id: string): SpoolEntry => {
    const object = seen.get(id);
    if (!object) throw new RangeError(`The archive has listed no object ${id}`);
    return object;
  };
  return {
    async tree(folder) {
      const entries = await limit(() => entriesOf(spool, stored(folder)));
      for (const entry of entries) seen.set(entry.id, entry);
      return entries.map(({ name, mode, id, size }) => {
        return { name, kind: entryKind(mode), id, size: mode === FOLDER ? 0 : size };
      });
    },
    blob: ({ id }) => limit(() => buffer(bytesOf(spool, stored(id)))),
  };
}

/** Every blob and tree, in memory. */
export async function readSpool(spool: string, root: SpoolEntry): Promise<RawObject[]> {
  const all = await readFile(spool);
  function objectsOf({ mode, offset, size, target }: SpoolEntry): RawObject[] {
    const bytes = target === undefined ? all.subarray(offset, offset + size) : Buffer.from(target);
    if (mode !== FOLDER) return [{ type: 'blob', bytes }];
    const entries = JSON.parse(bytes.toString()) as SpoolEntry[];
    return [{ type: 'tree', bytes: treeBytes(entries) }, ...entries.flatMap(objectsOf)];
  }
  return objectsOf(root);
}
