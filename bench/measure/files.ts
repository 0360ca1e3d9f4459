import { readdir, stat } from 'node:fs/promises';
import { join, relative } from 'node:path';

export interface SizedFile {
  path: string;
  size: number;
}

/** Every file under a folder, largest first. */
export async function filesIn(folder: string): Promise<SizedFile[]> {
  const files = [];
  for (const entry of await readdir(folder, { recursive: true, withFileTypes: true })) {
    if (!entry.isFile()) continue;
    const path = join(entry.parentPath, entry.name);
    files.push({ path: relative(folder, path), size: (await stat(path)).size });
  }
  return files.sort((a, b) => b.size - a.size);
}
