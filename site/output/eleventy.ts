import { once } from 'node:events';
import { relative } from 'node:path';
import { Worker } from 'node:worker_threads';
import { fileOf } from '../catalogue/site-paths.js';
import type { EleventyBatch, EleventyFailure } from './eleventy-worker.js';
import type { SiteDraft } from './site-folder.js';

/** Eleventy holds all that it writes in memory, so a large site goes to it in batches. */
const CHARACTERS_PER_BATCH = 5_000_000;

/**
 * Runs Eleventy on a thread of its own. It sets environment variables and the exit code, and
 * patches `process`; none of that may reach the program that called `buildSite`.
 */
export function startEleventy(draft: SiteDraft) {
  const worker = new Worker(new URL('./eleventy-worker.js', import.meta.url), { execArgv: [] });
  const crashed = once(worker, 'exit').then(() => Promise.reject(new Error('Eleventy stopped.')));
  crashed.catch(() => undefined);
  let pages: EleventyBatch['pages'] = [];
  let characters = 0;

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
    worker.postMessage({ input, output, pages } satisfies EleventyBatch);
    [pages, characters] = [[], 0];
    writing = written();
    writing.catch(() => undefined);
  }

  return {
    async add(path: string, html: string): Promise<void> {
      if (characters > CHARACTERS_PER_BATCH) await flush();
      const file = fileOf(path);
      pages.push([file, html]);
      characters += html.length;
      draft.expect(file, Buffer.byteLength(html));
    },
    flush,
    finished: () => writing,
    close: () => worker.terminate(),
  };
}

export type EleventyWriter = ReturnType<typeof startEleventy>;
