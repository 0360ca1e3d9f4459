import { Unavailable } from '../../registry/outcome.js';
import type { Entry } from '../../registry/snapshot.js';
import type { ObjectStore } from '../object-store.js';
import { describeEntry, parseRawTree } from '../raw-objects.js';
import { runGit, type GitOptions } from './run-git.js';

export interface GitObject {
  type: string;
  size: number;
  bytes: Buffer;
}

/** Objects by id, in the order asked, through one git process. Null for one that is not there. */
export async function readObjects(
  gitDir: string,
  ids: string[],
  options: GitOptions & { sizesOnly?: boolean } = {},
): Promise<(GitObject | null)[]> {
  if (ids.length === 0) return [];
  const mode = options.sizesOnly ? '--batch-check' : '--batch';
  const input = ids.map((id) => `${id}\n`).join('');
  const output = await runGit([`--git-dir=${gitDir}`, 'cat-file', mode], { ...options, input });
  let at = 0;
  return ids.map(() => {
    const lineEnd = output.indexOf('\n', at);
    const [, type = '', sizeText] = output.toString('latin1', at, lineEnd).split(' ');
    at = lineEnd + 1;
    if (sizeText === undefined) return null;
    const size = Number(sizeText);
    const bytes = output.subarray(at, options.sizesOnly ? at : at + size);
    if (!options.sizesOnly) at += size + 1;
    return { type, size, bytes };
  });
}

/** Gathers the ids that are asked for in one turn of the event loop into one call of `load`. */
function batched(
  load: (ids: string[]) => Promise<(GitObject | null)[]>,
): (id: string) => Promise<GitObject> {
  let next: { ids: string[]; objects: Promise<(GitObject | null)[]> } | null = null;
  return async (id) => {
    if (!next) {
      const ids: string[] = [];
      const objects = new Promise(setImmediate).then(() => {
        next = null;
        return load(ids);
      });
      next = { ids, objects };
    }
    const position = next.ids.push(id) - 1;
    const object = (await next.objects)[position];
    if (!object) throw new Unavailable(`the repository lacks object ${id}`);
    return object;
  };
}

function parseTree(bytes: Buffer, id: string): Omit<Entry, 'size'>[] {
  try {
    return parseRawTree(bytes, id).map(describeEntry);
  } catch {
    throw new Unavailable('the repository holds a damaged tree');
  }
}

/** The objects of a git folder on this machine. */
export function gitObjects(gitDir: string, options: GitOptions = {}): ObjectStore {
  const object = batched((ids) => readObjects(gitDir, ids, options));
  const header = batched((ids) => readObjects(gitDir, ids, { ...options, sizesOnly: true }));
  return {
    async tree(id) {
      const entries = parseTree((await object(id)).bytes, id);
      return Promise.all(
        entries.map(async (entry) => {
          const hasBytes = entry.kind === 'file' || entry.kind === 'link';
          return { ...entry, size: hasBytes ? (await header(entry.id)).size : 0 };
        }),
      );
    },
    blob: async ({ id }) => (await object(id)).bytes,
  };
}
