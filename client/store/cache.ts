import { createHash } from 'node:crypto';
import { mkdir, mkdtemp, readdir, rename, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, TagshelfError } from '../../registry/errors.js';
import { acquireLock } from '../../registry/lock.js';
import type { Session } from '../session.js';

const DAY_MS = 86_400_000;
const LOCK_POLL_MS = 100;

/** A file name for any text. */
export const cacheKey = (text: string) =>
  createHash('sha256').update(text).digest('hex').slice(0, 32);

/** Lends a new folder in the cache, from which a rename can move finished work into place. */
export async function withScratch<T>(
  session: Session,
  work: (folder: string) => Promise<T>,
): Promise<T> {
  const parent = join(session.cache, 'scratch');
  // The cache may come to hold private packages.
  await mkdir(parent, { recursive: true, mode: 0o700 });
  for (const name of await readdir(parent)) {
    const leftover = await stat(join(parent, name)).catch(() => null);
    if (leftover && Date.now() - leftover.mtimeMs > DAY_MS)
      await rm(join(parent, name), { recursive: true, force: true });
  }
  const folder = await mkdtemp(join(parent, 'work-'));
  try {
    return await work(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** False if a folder with something in it is there already. */
export async function moveUnlessTaken(from: string, to: string): Promise<boolean> {
  try {
    await rename(from, to);
    return true;
  } catch (error) {
    const isTaken = ['ENOTEMPTY', 'EEXIST'].includes(codeOf(error) ?? '');
    if (isTaken || (await stat(to).catch(() => null))) return false;
    throw error;
  }
}

/** Waits until no other process or call works on `subject`. */
export async function withCacheLock<T>(
  session: Session,
  subject: string,
  work: () => Promise<T>,
): Promise<T> {
  await mkdir(session.cache, { recursive: true, mode: 0o700 });
  const folder = join(session.cache, 'locks', cacheKey(subject));
  for (let tries = 0; ; tries++) {
    session.signal.throwIfAborted();
    const lock = await acquireLock(folder, subject).catch((error: unknown) => {
      if (!(error instanceof TagshelfError)) throw error;
    });
    if (lock) return work().finally(() => lock.release());
    const reason = `another tagshelf is working on ${subject}`;
    if (tries === 0) session.emit({ kind: 'waiting', reason });
    await sleep(LOCK_POLL_MS);
  }
}
