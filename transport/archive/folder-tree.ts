import { createReadStream } from 'node:fs';
import { lstat, readdir, readlink } from 'node:fs/promises';
import { join } from 'node:path';
import { gitObjectId } from '../../registry/object-id.js';
import {
  blobHash,
  fileMode,
  FOLDER,
  isGitFolder,
  LINK,
  treeId,
  type GitTreeEntry,
} from './tree.js';

/** The git tree id of a folder's files as they are, with no ignore rules or line-end conversion. */
export async function folderTreeId(folder: string): Promise<string> {
  const entries: GitTreeEntry[] = [];
  for (const name of await readdir(folder)) {
    if (isGitFolder(name)) continue;
    const path = join(folder, name);
    const stats = await lstat(path);
    if (stats.isDirectory()) {
      entries.push({ name, mode: FOLDER, id: await folderTreeId(path) });
    } else if (stats.isSymbolicLink()) {
      entries.push({ name, mode: LINK, id: gitObjectId('blob', await readlink(path, 'buffer')) });
    } else if (stats.isFile()) {
      const hash = blobHash(stats.size);
      for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
      entries.push({ name, mode: fileMode(stats.mode), id: hash.digest('hex') });
    }
  }
  return treeId(entries);
}
