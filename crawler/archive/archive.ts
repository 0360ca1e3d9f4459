import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { chmod, mkdir, open, rm, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { fault } from '../../registry/problems.js';
import { found, invalid, type Found, type Invalid } from '../outcome.js';
import { entryKind, type Entry, type ObjectStore } from '../snapshot.js';
import { BadArchive, type Folder, type Leaf } from './layout.js';
import { readTar } from './read-tar.js';
import { asGitLists, EMPTY_TREE, EXECUTABLE, FOLDER, treeId } from './tree.js';

export { MOST_TAR_BYTES } from './read-tar.js';

export interface Archive {
  /** The git tree id of its files, less the one folder that holds them all. */
  tree: string;
  objects: ObjectStore;
  /** Writes the files into a folder that is empty or not there yet. */
  unpack(folder: string): Promise<void>;
  /** Removes its temporary file. */
  discard(): Promise<void>;
}

/**
 * Reads a .tar.gz as it arrives, keeping its files' bytes in one temporary file in `scratch`. What
 * `body` throws is thrown on; a damaged, unsafe or oversized archive is a `bad-archive` fault.
 */
export async function readArchive(
  body: AsyncIterable<Uint8Array>,
  scratch: string,
): Promise<Found<Archive> | Invalid> {
  await mkdir(scratch, { recursive: true });
  const spool = join(scratch, `${randomUUID()}.spool`);
  const file = await open(spool, 'ax');
  try {
    const archive = archiveOf(await readTar(body, file).finally(() => file.close()), spool);
    if (archive.tree === EMPTY_TREE) throw new BadArchive('holds no files');
    return found(archive);
  } catch (error) {
    await rm(spool, { force: true });
    if (!(error instanceof BadArchive)) throw error;
    const fix = 'Publish a .tar.gz of ordinary files in one folder, as "git archive" makes.';
    return invalid(fault('bad-archive', `The archive ${error.message}.`, fix));
  }
}

function archiveOf(root: Folder, spool: string): Archive {
  const trees = new Map<string, Entry[]>();
  const blobs = new Map<string, Leaf>();

  function store(folder: Folder): string {
    const entries = [...folder].map(([name, node]) => {
      if (node instanceof Map) return { name, mode: FOLDER, id: store(node), size: 0 };
      blobs.set(node.id, node);
      return { name, mode: node.mode, id: node.id, size: node.size };
    });
    const id = treeId(entries);
    const listed = asGitLists(entries).map(({ mode, ...rest }) => ({
      ...rest,
      kind: entryKind(mode),
    }));
    trees.set(id, listed);
    return id;
  }

  const bytesOf = ({ offset, size, target }: Leaf): Readable =>
    size === 0 || target !== undefined
      ? Readable.from([Buffer.from(target ?? '')])
      : createReadStream(spool, { start: offset, end: offset + size - 1 });

  async function write(folder: Folder, path: string, links: [string, string][]): Promise<void> {
    await mkdir(path, { recursive: true });
    for (const [name, node] of folder) {
      const inner = join(path, name);
      if (node instanceof Map) await write(node, inner, links);
      else if (node.target !== undefined) links.push([node.target, inner]);
      else {
        await writeFile(inner, bytesOf(node), { flag: 'wx' });
        if (node.mode === EXECUTABLE) await chmod(inner, 0o755);
      }
    }
  }

  return {
    tree: store(root),
    objects: {
      tree: (id) => Promise.resolve(held(trees, id)),
      blob: ({ id }) => buffer(bytesOf(held(blobs, id))),
    },
    async unpack(folder) {
      // Links come last, so that nothing is ever written through one.
      const links: [string, string][] = [];
      await write(root, folder, links);
      for (const [target, path] of links) await symlink(target, path);
    },
    discard: () => rm(spool, { force: true }),
  };
}

function held<T>(objects: Map<string, T>, id: string): T {
  const object = objects.get(id);
  if (!object) throw new RangeError(`The archive has no object ${id}`);
  return object;
}
