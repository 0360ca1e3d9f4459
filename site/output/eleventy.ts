import { once } from 'node:events';
import { relative } from 'node:path';
import { Worker } from 'node:worker_threads';
import { fileOf } from '../catalogue/site-paths.js';
import type { EleventyBatch, EleventyFailure } from './eleventy-worker.js';
import type { SiteDraft } from './site-folder.js';

/** Eleventy holds all that it writes in memory, so a large site goes to it in batches. */
const BYTES_PER_BATCH = 8_000_000;
/** In UTF-8, for each unit of a JavaScript string. */
const MAX_BYTES_PER_CHARACTER = 3;

/**
 * Runs Eleventy on a thread of its own. It sets environment variables and the exit code, and
 * patches `process`; none of that may reach the program that called `buildSite`.
 */
export function startEleventy(draft: SiteDraft) {
  // Its output is left unread: on a busy machine it prints timings, even with its logger off.
  const options = { execArgv: [], stdout: true, stderr: true };
  const worker = new Worker(new URL('./eleventy-worker.js', import.meta.url), options);
  const crashed = once(worker, 'exit').then(() => Promise.reject(new Error('Eleventy stopped.')));
  crashed.catch(() => undefined);
  let pages: EleventyBatch['pages'] = [];
  // Pages wait as bytes, which neither the garbage collector nor the message has to copy.
  let free = Buffer.alloc(0);
  let writing = Promise.resolve();

  async function written(): Promise<void> {
    const [failure] = (await Promise.race([once(worker, 'message'), crashed])) as [
      EleventyFailure?,
    ];
    if (failure) throw Object.assign(new Error(), failure);
  }

  /** Eleventy writes one batch while the next is made. */
  async function flush(): Promise<void> {
    await writing;
    const [input, output] = [relative('.', draft.scratch), relative('.', draft.folder)];
    worker.postMessage({ input, output, pages } satisfies EleventyBatch, [free.buffer]);
    [pages, free] = [[], Buffer.alloc(0)];
    writing = written();
    writing.catch(() => undefined);
  }

  return {
    async add(path: string, html: string): Promise<void> {
      const room = html.length * MAX_BYTES_PER_CHARACTER;
      if (free.length < room) {
        if (pages.length > 0) await flush();
        free = Buffer.allocUnsafeSlow(Math.max(room, BYTES_PER_BATCH));
      }
      const [file, size] = [fileOf(path), free.write(html)];
      pages.push([file, free.subarray(0, size)]);
      free = free.subarray(size);
      draft.expect(file, size);
    },
    flush,
    finished: () => writing,
    close: () => worker.terminate(),
  };
}

export type EleventyWriter = ReturnType<typeof startEleventy>;
