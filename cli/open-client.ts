import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import type { Client } from '../client/index.js';
import type { ClientFlags } from './client-flags.js';
import { interruptSignal } from './interrupt.js';
import { githubToken } from './options.js';

/** The nearest folder with a `tagshelf.json` in this repository; failing that, this folder. */
function projectFolder(start: string): string {
  for (let folder = start; ; folder = dirname(folder)) {
    if (existsSync(join(folder, 'tagshelf.json'))) return folder;
    if (existsSync(join(folder, '.git')) || dirname(folder) === folder) return start;
  }
}

function cacheFolder(): string {
  const { XDG_CACHE_HOME = '', LOCALAPPDATA = '' } = process.env;
  const home = [XDG_CACHE_HOME, LOCALAPPDATA].find((folder) => isAbsolute(folder));
  return join(home ?? join(homedir(), '.cache'), 'tagshelf');
}

/** Separated by commas or white space, but only before something that starts a source. */
function sourcesOfEnvironment(): string[] | undefined {
  const text = process.env.TAGSHELF_SOURCES?.replace(/^[\s,]+|[\s,]+$/g, '');
  return text ? text.split(/[\s,]+(?=[\w.@-]+:)/) : undefined;
}

/** Runs `work` with a client made from the flags and the environment. */
export async function withClient<T>(
  flags: ClientFlags,
  work: (client: Client) => Promise<T>,
): Promise<T> {
  const signal = interruptSignal();
  const { createClient } = await import('../client/index.js');
  const { progressDisplay } = await import('./output/client-progress.js');
  const progress = progressDisplay();
  const { offline, refresh, apiUrl, timeout } = flags;
  const client = createClient({
    offline,
    refresh,
    apiUrl,
    signal,
    project: projectFolder(process.cwd()),
    cwd: process.cwd(),
    cache: cacheFolder(),
    packagesFolder: process.env.TAGSHELF_DIR || undefined,
    sources: flags.source ?? sourcesOfEnvironment(),
    token: githubToken(),
    timeoutSeconds: timeout,
    onProgress: progress.show,
  });
  return work(client).finally(progress.clear);
}
