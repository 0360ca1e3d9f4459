import { join, resolve } from 'node:path';
import { Web } from '../crawler/web/web.js';
import type { ClientEvent, ClientOptions } from './options.js';

/** The options of one call, with every default filled in. */
export function startSession(options: ClientOptions) {
  const project = resolve(options.project);
  const timeoutMs = (options.timeoutSeconds ?? 60) * 1000;
  const signal = options.signal ?? new AbortController().signal;
  const warned = new Set<string>();
  const tell = (event: ClientEvent) => options.onProgress?.(event);
  return {
    ...options,
    project,
    cwd: resolve(options.cwd ?? project),
    cache: resolve(options.cache),
    packagesFolder: resolve(project, options.packagesFolder ?? 'packages'),
    settingsFile: join(project, 'tagshelf.json'),
    lockFile: join(project, 'tagshelf.lock'),
    timeoutMs,
    signal,
    web: new Web({ timeoutMs, signal }),
    tell,
    warn(message: string): void {
      if (!warned.has(message)) tell({ kind: 'warning', message });
      warned.add(message);
    },
  };
}

export type Session = ReturnType<typeof startSession>;

export function withSignal(session: Session, signal: AbortSignal): Session {
  return { ...session, signal, web: new Web({ timeoutMs: session.timeoutMs, signal }) };
}
