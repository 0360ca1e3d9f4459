import { parentPort } from 'node:worker_threads';
import { messageOf } from '../../registry/errors.js';
import { renderReadme, type Readme } from './render-readme.js';

export type Rendering = { html: string } | { failure: string };

// Answers leave in the order of the questions, which is how the pool matches them.
let queue = Promise.resolve();
parentPort?.on('message', (readme: Readme) => {
  queue = queue.then(async () => {
    const rendering: Rendering = await renderReadme(readme).then(
      (html) => ({ html }),
      (error: unknown) => ({ failure: messageOf(error) }),
    );
    parentPort?.postMessage(rendering);
  });
});
