import { join } from 'node:path';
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
    mirror: join(folder, 'mirror'),
    attributes: join(folder, '.gitattributes'),
    /** A committed `{ checkedAt, complete }`, which shows a quiet registry to be alive. */
    lastCheck: join(folder, 'last-check.json'),
    /** What became of the tags that the index does not list. */
    tags: join(folder, 'tags.json'),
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

/** Content is stored with LF line ends. Git's `core.autocrlf` may have checked it out with CRLF. */
export const withLineFeeds = (text: string) => text.replace(/\r+\n/g, '\n');

export async function readContent(folder: string, id: string): Promise<string | null> {
  const bytes = await readIfPresent(join(folder, contentPath(id)));
  return bytes && withLineFeeds(bytes.toString());
}
