import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readIfPresent } from '../../../registry/files.js';
import { commitMessagePath } from '../commit-message.js';
import { appendToRunner } from '../workflow-commands.js';
import type { ActionInputs } from './inputs.js';
import { runTagshelf } from './run-tagshelf.js';

/** A crawl whose result may yet be thrown away. */
export interface CrawlAttempt {
  complete: boolean;
  commitMessage: string;
  /** Hands the runner the annotations, summary and outputs that were held back. */
  announce(): Promise<void>;
}

const read = async (path: string) => (await readIfPresent(path))?.toString() ?? '';

export async function attemptCrawl({ data, crawlFlags }: ActionInputs): Promise<CrawlAttempt> {
  const held = await mkdtemp(join(tmpdir(), 'tagshelf-'));
  try {
    const files = { GITHUB_STEP_SUMMARY: join(held, 'summary'), GITHUB_OUTPUT: join(held, 'out') };
    const args = ['crawl', `--data=${data}`, ...crawlFlags];
    const { stdout, complete } = await runTagshelf(args, { ...files, GITHUB_ACTIONS: 'true' });
    const summary = await read(files.GITHUB_STEP_SUMMARY);
    const outputs = await read(files.GITHUB_OUTPUT);
    return {
      complete,
      commitMessage: await read(commitMessagePath(data)),
      async announce() {
        process.stdout.write(stdout);
        await appendToRunner('GITHUB_STEP_SUMMARY', summary);
        await appendToRunner('GITHUB_OUTPUT', outputs);
      },
    };
  } finally {
    await rm(held, { recursive: true, force: true });
  }
}
