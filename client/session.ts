import { setMaxListeners } from 'node:events';
import { join, resolve } from 'node:path';
import { Web } from '../crawler/web/web.js';
import type { ClientEvent, ClientOptions } from './options.js';

/** A signal of our own, since parallel downloads each listen to it. */
export function stoppedBy(timeoutMs: number, ...causes: (AbortSignal | undefined)[]) {
  const signal = AbortSignal.any(causes.filter((cause) => cause !== undefined));
  setMaxListeners(0, signal);
  return { signal, web: new Web({ timeoutMs, signal }) };
}

/** The options of one call, with every default filled in. */
export function startSession(options: ClientOptions) {
  const project = resolve(options.project);
  const timeoutMs = (options.timeoutSeconds ?? 60) * 1000;
  const warned = new Set<string>();
  const tell = (event: ClientEvent) => options.onProgress?.(event);
  return {
    ...options,
    project,
    cwd: resolve(options.cwd ?? project),
    cache: resolve(options.cache),
    packagesFolder: resolve(project, options.packagesFolder ?? 'packages'),
    isFolderChosen: options.packagesFolder !== undefined,
    settingsFile: join(project, 'tagshelf.json'),
    lockFile: join(project, 'tagshelf.lock'),
    timeoutMs,
    ...stoppedBy(timeoutMs, options.signal),
    tell,
    warn(message: string): void {
      if (!warned.has(message)) tell({ kind: 'warning', message });
      warned.add(message);
    },
  };
}

export type Session = ReturnType<typeof startSession>;
