import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { dataPaths } from '../../registry/data-folder.js';

const resolvePath = (path: string) => fileURLToPath(new URL(path, import.meta.url));

export const digest = (text: string) => createHash('sha256').update(text).digest('hex');

/** Changes with any of the code that renders, and with the libraries that package.json pins. */
function rendererId(): string {
  const hash = createHash('sha256').update(fs.readFileSync(resolvePath('../../../package.json')));
  for (const folder of ['..', '../../registry', '../../ecosystems'].map(resolvePath)) {
    const files = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
    for (const file of files.filter((name) => name.endsWith('.js'))) {
      hash.update(fs.readFileSync(join(folder, file)));
    }
  }
  return hash.digest('hex');
}

/** A cache that cannot be read or written only makes the build slower. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

export interface BuildCache {
  /** `inputs` must hold all that the result depends on. A failure is not remembered. */
  remember<T>(inputs: unknown[], compute: () => T | Promise<T>): Promise<T>;
  /** Keeps an entry that was not read only because something made from it was. Gives its key. */
  keep(inputs: unknown[]): string;
  has(key: string): boolean;
  read(inputs: unknown[]): unknown;
  write(inputs: unknown[], value: unknown): void;
  /** Drops what this build did not ask for. */
  prune(): void;
}

export function openCache(data: string): BuildCache {
  const { cache } = dataPaths(data);
  const folder = join(cache, 'site');
  attempt(() => fs.mkdirSync(folder, { recursive: true }));
  attempt(() => fs.writeFileSync(join(cache, '.gitignore'), '*\n', { flag: 'wx' }));
  const stored = new Set(attempt(() => fs.readdirSync(folder)));
  const used = new Set<string>();
  const renderer = rendererId();

  function keep(inputs: unknown[]): string {
    const key = digest(renderer + JSON.stringify(inputs));
    used.add(key);
    return key;
  }

  /** A file that a kill cut short is not JSON, and so counts as a miss. */
  function load(key: string): [unknown] | undefined {
    const parse = (): unknown => JSON.parse(fs.readFileSync(`${folder}/${key}`, 'utf8'));
    const found = stored.has(key) ? attempt(parse) : undefined;
    return Array.isArray(found) ? [found[0]] : undefined;
  }

  function store(key: string, value: unknown): void {
    attempt(() => fs.writeFileSync(`${folder}/${key}`, JSON.stringify([value])));
    stored.add(key);
  }

  return {
    keep,
    has: (key) => stored.has(key),
    read: (inputs) => load(keep(inputs))?.[0],
    write: (inputs, value) => store(keep(inputs), value),
    async remember<T>(inputs: unknown[], compute: () => T | Promise<T>) {
      const key = keep(inputs);
      const found = load(key);
      if (found) return found[0] as T;
      const value = await compute();
      store(key, value);
      return value;
    },
    prune() {
      for (const key of stored) if (!used.has(key)) attempt(() => fs.rmSync(join(folder, key)));
    },
  };
}
