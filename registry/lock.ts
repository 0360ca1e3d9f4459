import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readdir, rm, stat, truncate, utimes, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, nullIfMissing, TagshelfError } from './errors.js';

const HEARTBEAT_MS = 5000;
/** A holder this long silent is dead, even if another process has its id or it is on another machine. */
const SILENCE_MS = 60_000;
const POLL_MS = 10;
/** A contender that has neither taken the lock nor stepped back by then counts as its holder. */
const MAX_WAIT_MS = 30_000;

export interface Lock {
  /** Throws if another process took this one for dead. */
  confirm(): void;
  release(): Promise<void>;
}

export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

interface Rival {
  name: string;
  pid: string;
  holds: boolean;
}

/** The other tickets that are alive. Dead tickets are cleared away. */
async function findRivals(folder: string, own: string, host: string): Promise<Rival[]> {
  const rivals: Rival[] = [];
  for (const name of (await readdir(folder)).filter((ticket) => ticket !== own)) {
    const [pid = '', , ticketHost] = name.split('@');
    const file = await stat(join(folder, name)).catch(nullIfMissing);
    // Its owner has stepped back, and may put it down again at any moment.
    if (!file) continue;
    const isFresh = Date.now() - file.mtimeMs < SILENCE_MS;
    if (ticketHost && isFresh && (ticketHost !== host || isRunning(Number(pid))))
      rivals.push({ name, pid, holds: file.size > 0 });
    else await rm(join(folder, name), { force: true, recursive: true });
  }
  return rivals;
}

/**
 * Each contender puts an empty ticket of its own in `folder`, and holds the lock if it then sees no
 * other that is alive. Nobody removes a live ticket, so clearing a dead one cannot let two in.
 * Of those that meet, all but the first by name step back: random pauses would not part them on a
 * busy machine. Resolves to the rival that holds the lock, or to null once this contender does.
 */
async function contend(folder: string, own: string, host: string): Promise<Rival | null> {
  const ticket = join(folder, own);
  const deadline = performance.now() + MAX_WAIT_MS;
  for (;;) {
    await mkdir(folder, { recursive: true });
    const isPlaced = existsSync(ticket);
    const rivals = await findRivals(folder, own, host);
    const holder = rivals.find(({ holds }) => holds || performance.now() > deadline);
    if (holder) return holder;
    if (rivals.some(({ name }) => name < own)) {
      await rm(ticket, { force: true });
      await sleep(POLL_MS);
    } else if (!isPlaced) {
      await writeFile(ticket, '');
    } else if (rivals.length > 0) {
      await sleep(POLL_MS);
    } else {
      // A length marks the holder. Unlike a write, this cannot bring back a ticket that was cleared.
      if (await truncate(ticket, 1).then(() => true, nullIfMissing)) return null;
    }
  }
}

/** Of any number that ask at once, one gets the lock, and the others an error that names it. */
export async function acquireLock(folder: string, guarded: string): Promise<Lock> {
  const host = encodeURIComponent(hostname());
  const name = `${process.pid}@${randomBytes(6).toString('hex')}@${host}`;
  const ticket = join(folder, name);
  try {
    const holder = await contend(folder, name, host);
    if (holder) {
      throw new TagshelfError(
        `another tagshelf (process ${holder.pid}) is already using ${guarded}. Wait for it to end, then run this again.`,
      );
    }
  } catch (error) {
    await rm(ticket, { force: true }).catch(() => undefined);
    throw error;
  }
  const beat = () => void utimes(ticket, new Date(), new Date()).catch(() => undefined);
  const heartbeat = setInterval(beat, HEARTBEAT_MS).unref();
  return {
    confirm() {
      if (existsSync(ticket)) return;
      throw new TagshelfError(
        `the lock on ${guarded} was lost, so nothing was written. Run this again.`,
      );
    },
    async release() {
      clearInterval(heartbeat);
      await rm(ticket, { force: true });
    },
  };
}
