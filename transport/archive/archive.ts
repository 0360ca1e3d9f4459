import { randomUUID } from 'node:crypto';
import { appendFile, mkdir, open, rm, stat, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { found, invalid, type Found, type Invalid } from '../../registry/outcome.js';
import { fault } from '../../registry/problems.js';
import type { ObjectStore } from '../object-store.js';
import type { RawObject } from '../raw-objects.js';
import { BadArchive } from './layout.js';
import { readTar } from './read-tar.js';
import { objectsInComment } from './source-archive.js';
import {
  bytesOf,
  entriesOf,
  listFolders,
  readSpool,
  spoolObjects,
  type SpoolEntry,
} from './spool.js';
import { EMPTY_TREE, EXECUTABLE, FOLDER } from './tree.js';

export { MAX_TAR_BYTES } from './read-tar.js';

export interface Archive {
  /** The git tree id of its files, without the one folder that holds them all. */
  tree: string;
  objects: ObjectStore;
  /** Its blobs and trees, with those in the comment of a mirror's source archive. */
  rawObjects(): Promise<RawObject[]>;
  /** Writes the files into a folder that is empty or not there yet. */
  unpack(folder: string): Promise<void>;
  /** Removes its temporary file. */
  discard(): Promise<void>;
}

/**
 * Reads a .tar.gz as it arrives, keeping its files' bytes in one temporary file in `scratch`. What
 * `body` throws is thrown on; a damaged, unsafe or oversized archive is a `bad-archive` fault.
 * Branch names that `git archive` wrote into files are dropped, unless the files are pinned as sent.
 */
export async function readArchive(
  body: AsyncIterable<Uint8Array>,
  scratch: string,
  isPinned: (tree: string) => boolean = () => false,
): Promise<Found<Archive> | Invalid> {
  await mkdir(scratch, { recursive: true });
  const spool = join(scratch, `${randomUUID()}.spool`);
  const file = await open(spool, 'ax');
  try {
    const { top, comment } = await readTar(body, file).finally(() => file.close());
    // `git archive` puts the commit's id there: git-archive(1).
    const isFromGit = /^[0-9a-f]{40,64}$/.test(comment);
    const list = async () => listFolders(top, (await stat(spool)).size);
    const asSent = await list();
    const { dropBranchNames } = await import('./export-subst.js');
    const isRewritten =
      isFromGit && !isPinned(asSent.root.id) && (await dropBranchNames(top, spool));
    const { root, listings } = isRewritten ? await list() : asSent;
    if (root.id === EMPTY_TREE) throw new BadArchive('holds no files');
    await appendFile(spool, listings);
    return found({
      tree: root.id,
      objects: spoolObjects(spool, root),
      rawObjects: async () => [...(await readSpool(spool, root)), ...objectsInComment(comment)],
      unpack: (folder) => unpack(spool, root, folder),
      discard: () => rm(spool, { force: true }),
    });
  } catch (error) {
    await rm(spool, { force: true });
    if (!(error instanceof BadArchive)) throw error;
    const fix = 'Publish a .tar.gz of ordinary files in one folder, as "git archive" makes.';
    return invalid(fault('bad-archive', `The archive ${error.message}.`, fix));
  }
}

async function unpack(spool: string, root: SpoolEntry, destination: string): Promise<void> {
  const links: [target: string, path: string][] = [];
  async function write(folder: SpoolEntry, path: string): Promise<void> {
    await mkdir(path, { recursive: true });
    for (const entry of await entriesOf(spool, folder)) {
      const inner = join(path, entry.name);
      if (entry.mode === FOLDER) await write(entry, inner);
      else if (entry.target !== undefined) links.push([entry.target, inner]);
      else {
        const mode = entry.mode === EXECUTABLE ? 0o777 : 0o666;
        await writeFile(inner, bytesOf(spool, entry), { flag: 'wx', mode });
      }
    }
  }
  await write(root, destination);
  // Links come last, so that nothing is ever written through one.
  for (const [target, path] of links) await symlink(target, path);
}
