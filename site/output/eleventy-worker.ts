import { Eleventy } from '@11ty/eleventy';
import { parentPort } from 'node:worker_threads';
import { messageOf } from '../../registry/errors.js';

export interface EleventyBatch {
  input: string;
  output: string;
  pages: [path: string, html: Uint8Array][];
}

/** An error as plain data: copying an `Error` between threads would drop its `code`. */
export interface EleventyFailure {
  message: string;
}

/** Eleventy wraps what went wrong, such as a full disk, in errors of its own. */
function rootCause(error: unknown): EleventyFailure {
  const inner =
    error instanceof Error && ('originalError' in error ? error.originalError : error.cause);
  return inner ? rootCause(inner) : Object.assign({ message: messageOf(error) }, error);
}

async function write({ input, output, pages }: EleventyBatch): Promise<void> {
  const byPath = new Map(pages.splice(0).map(([path, html]) => [`/${path}`, html]));
  const template = {
    data: {
      paths: [...byPath.keys()],
      pagination: { data: 'paths', size: 1, alias: 'path' },
      permalink: ({ path }: { path: string }) => path,
      eleventyExcludeFromCollections: true,
    },
    render: ({ path }: { path: string }) => path,
  };
  // An empty input folder and no config file keep the user's own Eleventy project out of it.
  const eleventy = new Eleventy(input, output, {
    configPath: false,
    quietMode: true,
    config(config) {
      config.setUseGitIgnore(false);
      config.setTemplateFormats(['11ty.js']);
      config.addTemplate('pages.11ty.js', template);
      // Eleventy would decode bytes that a template gave it, but writes a transform's as they are.
      config.addTransform('bytes', (path) => Buffer.from(byPath.get(path) ?? []));
    },
  });
  eleventy.disableLogger();
  // Eleventy's own listeners outlive it, and would keep the pages alive through the template.
  await eleventy.write().finally(() => byPath.clear());
}

parentPort?.on('message', (batch: EleventyBatch) => {
  write(batch).then(
    () => parentPort?.postMessage(undefined),
    (error: unknown) => parentPort?.postMessage(rootCause(error)),
  );
});
