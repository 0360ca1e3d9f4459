import { setMaxListeners } from 'node:events';
import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { UsageError } from '../registry/errors.js';
import { Downloader } from '../transport/index.js';
import type { ClientEvent, ClientOptions } from './options.js';

/** A signal of our own, since parallel downloads each listen to it. */
export function withAbort(timeoutMs: number, ...causes: (AbortSignal | undefined)[]) {
  const signal = AbortSignal.any(causes.filter((cause) => cause !== undefined));
  setMaxListeners(0, signal);
  return { signal, web: new Downloader({ timeoutMs, signal }) };
}

/** The options of one call, with every default filled in. */
export function startSession(options: ClientOptions) {
  for (const key of ['project', 'cache'] as const)
    if (!options[key])
      throw new UsageError(`the option "${key}" is missing. Give a folder's path.`);
  const project = resolve(options.project);
  if (!statSync(project, { throwIfNoEntry: false })?.isDirectory())
    throw new UsageError(`there is no folder ${project}. Make it, or name another as the project.`);
  const timeoutMs = (options.timeoutSeconds ?? 60) * 1000;
  const warned = new Set<string>();
  const emit = (event: ClientEvent) => options.onProgress?.(event);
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
    ...withAbort(timeoutMs, options.signal),
    emit,
    warn(message: string): void {
      if (!warned.has(message)) emit({ kind: 'warning', message });
      warned.add(message);
    },
  };
}

export type Session = ReturnType<typeof startSession>;
