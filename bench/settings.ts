import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
export const SCRATCH = join(PROJECT, '.bench');
export const LATENCY_MS = 50;
export const RELEASES = 10;

export interface BenchSettings {
  /** Multiplies every number of repositories, and the hourly quota. */
  scale: number;
  /** Whether each run of Tagshelf writes a CPU profile. */
  profile: boolean;
}

export const scaled = (size: number, { scale }: BenchSettings, least = 2) =>
  Math.max(least, Math.round(size * scale));

/** An empty folder in `.bench`. It stays after the run, for a closer look. */
export async function freshFolder(...parts: string[]): Promise<string> {
  const folder = join(SCRATCH, ...parts);
  await rm(folder, { recursive: true, force: true });
  await mkdir(folder, { recursive: true });
  return folder;
}
