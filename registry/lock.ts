import { randomBytes, randomInt } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readdir, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, TagshelfError } from './errors.js';

const HEARTBEAT_MS = 5000;
/** A holder this long silent is dead, even if another process has its id or it is on another machine. */
const SILENCE_MS = 60_000;
const ATTEMPTS = 5;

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

/** The process id behind another ticket that is alive. Dead tickets are cleared away. */
async function findRival(folder: string, own: string, host: string): Promise<string | null> {
  for (const name of (await readdir(folder)).filter((ticket) => ticket !== own)) {
    const [pid = '', , ticketHost] = name.split('@');
    const touched = await stat(join(folder, name)).then(
      ({ mtimeMs }) => mtimeMs,
      () => 0,
    );
    const isFresh = Date.now() - touched < SILENCE_MS;
    if (ticketHost && isFresh && (ticketHost !== host || isRunning(Number(pid)))) return pid;
    await rm(join(folder, name), { force: true, recursive: true });
  }
  return null;
}

/**
 * Each contender puts a ticket of its own in `folder`, and holds the lock if it then sees no other
 * that is alive. Nobody removes a live ticket, so clearing a dead one cannot let two in.
 */
export async function acquireLock(folder: string, guarded: string): Promise<Lock> {
  const host = encodeURIComponent(hostname());
  const name = `${process.pid}@${randomBytes(6).toString('hex')}@${host}`;
  const ticket = join(folder, name);
  for (let attempt = 1; ; attempt++) {
    await mkdir(folder, { recursive: true });
    await writeFile(ticket, '');
    const rival = await findRival(folder, name, host);
    if (rival === null) break;
    await rm(ticket, { force: true });
    if (attempt === ATTEMPTS) {
      throw new TagshelfError(
        `another tagshelf (process ${rival}) is already using ${guarded}. Wait for it to end, then run this again.`,
      );
    }
    // Two that came at the same moment have both stepped back.
    await sleep(randomInt(10, 80));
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
