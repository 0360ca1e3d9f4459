import { parentPort } from 'node:worker_threads';
import { messageOf } from '../../registry/errors.js';
import { renderReadme, type ReadmeSource } from './render-readme.js';

export type ReadmeResult = { html: string } | { failure: string };

// Results are sent in the order of the requests, which is how the pool matches them.
let queue = Promise.resolve();
parentPort?.on('message', (readme: ReadmeSource) => {
  queue = queue.then(async () => {
    const rendering: ReadmeResult = await renderReadme(readme).then(
      (html) => ({ html }),
      (error: unknown) => ({ failure: messageOf(error) }),
    );
    parentPort?.postMessage(rendering);
  });
});
