import { join } from 'node:path';
import * as z from 'zod';
import { readIfPresent } from './files.js';
import { parseIndex } from './index-file.js';
import type { Index } from './schema.js';

/** Where a content file is, from the folder or URL that holds `index.json`. */
export function contentPath(id: string): string {
  return `content/${id.slice(0, 2)}/${id}`;
}

export function dataPaths(folder: string) {
  // The cache holds its own .gitignore, so nothing in it is ever committed.
  const cache = join(folder, '.cache');
  return {
    config: join(folder, 'registry.yml'),
    index: join(folder, 'index.json'),
    schema: join(folder, 'index.schema.json'),
    content: join(folder, 'content'),
    /** A committed `{ checkedAt, complete }`, which shows a quiet registry to be alive. */
    lastCheck: join(folder, 'last-check.json'),
    cache,
    status: join(cache, 'status.json'),
    lock: join(cache, 'lock'),
    scratch: join(cache, 'scratch'),
  };
}

/** Null before the first crawl. */
export async function readIndex(folder: string): Promise<Index | null> {
  const path = dataPaths(folder).index;
  const bytes = await readIfPresent(path);
  return bytes && parseIndex(bytes.toString(), path);
}

export async function readContent(folder: string, id: string): Promise<string | null> {
  return (await readIfPresent(join(folder, contentPath(id))))?.toString() ?? null;
}

const statusSchema = z.object({
  checkedAt: z.iso.datetime({ offset: true }),
  complete: z.boolean(),
  /** Packages and sources that the crawl could not check. */
  unread: z.array(z.object({ subject: z.string(), reason: z.string() })).default([]),
  stars: z.array(z.tuple([z.string(), z.number()])).default([]),
});

/** What changes by itself, and so is kept out of the index. */
export type Status = z.infer<typeof statusSchema>;

async function readStatusFile(path: string): Promise<Status | null> {
  const bytes = await readIfPresent(path);
  try {
    return bytes && statusSchema.parse(JSON.parse(bytes.toString()));
  } catch {
    return null;
  }
}

/** The newest evidence of a check: the cache's, a committed record, or the index's own date. */
export async function readStatus(folder: string, index: Index): Promise<Status> {
  const paths = dataPaths(folder);
  const cached = await readStatusFile(paths.status);
  const recorded = await readStatusFile(paths.lastCheck);
  const changed = { checkedAt: index.updatedAt, complete: true, unread: [], stars: [] };
  const newest = [recorded, cached].reduce<Status>(
    (best, next) =>
      next && Date.parse(next.checkedAt) >= Date.parse(best.checkedAt) ? next : best,
    changed,
  );
  return { ...newest, stars: cached?.stars ?? [] };
}
