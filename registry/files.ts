import { randomBytes } from 'node:crypto';
import { mkdir, open, readFile, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { codeOf, nullIfMissing } from './errors.js';

export async function readIfPresent(path: string): Promise<Buffer | null> {
  return readFile(path).catch((error: unknown) => {
    // The system's own message for this has no path.
    if (error instanceof Error && codeOf(error) === 'EISDIR') error.message += ` '${path}'`;
    return nullIfMissing(error);
  });
}

/** Writes a new file, and waits until it is on the disk. */
export async function writeDurably(path: string, text: string | Uint8Array): Promise<void> {
  const file = await open(path, 'wx');
  try {
    await file.writeFile(text);
    await file.datasync();
  } finally {
    await file.close();
  }
}

/**
 * Replaces a file so that a crash leaves the old text or the new. `scratch` is a folder on the
 * same file system, where a half-written file that a kill leaves behind does no harm.
 */
export async function writeAtomically(
  path: string,
  text: string | Uint8Array,
  scratch = dirname(path),
): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const draft = join(scratch, `.${randomBytes(8).toString('hex')}.tmp`);
  try {
    await writeDurably(draft, text);
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
}
