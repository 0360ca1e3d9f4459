import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { dataPaths } from '../registry/data-folder.js';
import { filesUnder } from './operator/operator-site.js';

const POLL_MS = 300;

/** Content files change only with the index, so they are not looked at. */
function fingerprint(data: string): string {
  try {
    const top = readdirSync(data, { withFileTypes: true }).filter((entry) => !entry.isDirectory());
    const files = [...top.map(({ name }) => name), ...filesUnder(data, 'site')];
    return [dataPaths(data).status, ...files.map((file) => join(data, file))]
      .map((file) => `${file} ${statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? ''}`)
      .join('\n');
  } catch {
    // A folder vanished while it was read. The next look will differ from this one.
    return '';
  }
}

/**
 * Calls `build` at once, then whenever what a build reads has changed, until it is stopped. It polls:
 * `fs.watch` loses a file that an editor saves by renaming, and sees nothing on a shared disk.
 */
export async function watchData(
  data: string,
  signal: AbortSignal,
  build: () => Promise<void>,
): Promise<void> {
  let seen;
  while (!signal.aborted) {
    const now = fingerprint(data);
    if (now !== seen) await build();
    seen = now;
    await sleep(POLL_MS);
  }
}
