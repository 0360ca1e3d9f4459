import { dirname, join } from 'node:path';
import pLimit from 'p-limit';
import { contentPath } from '../../../registry/data-folder.js';
import { messageOf } from '../../../registry/errors.js';
import { parseOutline } from '../../../registry/index-file.js';
import { contentId } from '../../../registry/object-id.js';
import { Unavailable } from '../../../registry/outcome.js';
import { Denied, type Downloader } from '../../../transport/index.js';
import type { SourceContext } from '../context.js';
import { fetchList, locate, readLocal, downloaderFor } from './fetch-list.js';

export interface OtherIndex {
  /** Not validated yet, so that a bad one spoils only itself. */
  packages: unknown[];
  /** Its URL if it was fetched; one on this machine is the operator's own. */
  listedBy?: string;
  /** Null when it is not published, or is not what its id says. */
  content(id: string): Promise<string | null>;
}

const MAX_INDEX_BYTES = 128 * 2 ** 20;
const MAX_CONTENT_BYTES = 16 * 2 ** 20;
const MAX_CONCURRENT = 8;

/** `location` is a folder, a site's URL, or the file itself. */
export async function openIndex(location: string, context: SourceContext): Promise<OtherIndex> {
  const web = downloaderFor(context);
  for (const place of indexLocations(locate(location, context.cwd))) {
    const text = await fetchList(place, MAX_INDEX_BYTES, web, context);
    if (text === null) continue;
    const limit = pLimit(MAX_CONCURRENT);
    return {
      packages: packagesIn(text),
      listedBy: typeof place === 'string' ? undefined : place.href,
      async content(id) {
        const content = (await limit(fetchContent, place, id, web))?.toString();
        return content !== undefined && contentId(content) === id ? content : null;
      },
    };
  }
  throw new Unavailable('there is no index.json there');
}

function indexLocations(place: URL | string): (URL | string)[] {
  if (typeof place === 'string') return [place, join(place, 'index.json')];
  if (/\.json$/i.test(place.pathname)) return [place];
  const inside = new URL(place);
  inside.pathname = place.pathname.replace(/(\/|\/index\.html)?$/, '/index.json');
  return place.pathname.endsWith('/') ? [inside] : [inside, place];
}

function packagesIn(text: string): unknown[] {
  try {
    return parseOutline(text, 'it').packages;
  } catch (error) {
    throw new Unavailable(messageOf(error).replace(/\.$/, ''));
  }
}

async function fetchContent(
  index: URL | string,
  id: string,
  web: Downloader,
): Promise<Buffer | null> {
  if (typeof index === 'string') {
    return readLocal(join(dirname(index), contentPath(id)), MAX_CONTENT_BYTES);
  }
  const request = { maxBytes: MAX_CONTENT_BYTES, listedBy: index.href };
  try {
    const download = await web.bytes(new URL(contentPath(id), index).href, request);
    return download.kind === 'found' ? download.value : null;
  } catch (error) {
    // Object stores answer 403 for a file that is not there.
    if (error instanceof Denied) return null;
    throw error;
  }
}
