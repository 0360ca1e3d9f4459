import { stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as z from 'zod';
import { contentPath, readContent } from '../../registry/data-folder.js';
import { TagshelfError } from '../../registry/errors.js';
import { readIfPresent, writeAtomically } from '../../registry/files.js';
import { contentId } from '../../registry/object-id.js';
import { Unavailable } from '../../registry/outcome.js';
import type { SourceSpec } from '../../registry/source-notation.js';
import { decodeText } from '../../registry/text.js';
import { withoutCredentials } from '../../registry/urls.js';
import { parseWebUrl } from '../../transport/index.js';
import type { Session } from '../session.js';
import { cacheKey, withScratch } from '../store/cache.js';
import { isLoopback } from '../trust.js';
import { isOnDisk, type OpenedSource } from './configured.js';
import { parsePartialIndex } from './partial-index.js';

const MAX_INDEX_BYTES = 256 * 2 ** 20;
const MAX_CONTENT_BYTES = 16 * 2 ** 20;

/** The first line of a cached index. It shares a file with the index, so they change together. */
const headSchema = z.object({
  validators: z.object({ etag: z.string().optional(), lastModified: z.string().optional() }),
  /** After redirects. */
  url: z.string(),
});

/** A catalogue's URL means the `index.json` in it. */
function indexUrl(location: string): URL {
  const url = parseWebUrl(location);
  if (!url) throw new TagshelfError('it is not an http: or https: URL');
  if (!/\.json$/i.test(url.pathname))
    url.pathname = url.pathname.replace(/(\/|\/index\.html)?$/, '/index.json');
  return url;
}

async function readCopy(file: string) {
  const text = (await readIfPresent(file))?.toString() ?? '';
  const end = text.indexOf('\n');
  try {
    const head = headSchema.parse(JSON.parse(text.slice(0, end)));
    return { ...head, listing: parsePartialIndex(text.slice(end), file) };
  } catch {
    return null;
  }
}

async function revalidate(session: Session, url: URL, file: string) {
  const copy = session.refresh && !session.offline ? null : await readCopy(file);
  if (session.offline) {
    if (copy) return copy;
    throw new TagshelfError('it is not in the cache. Run it once without --offline');
  }
  const shown = withoutCredentials(url.href);
  try {
    const request = { maxBytes: MAX_INDEX_BYTES, validators: copy?.validators };
    const answer = await session.web.bytes(url.href, request);
    if (answer.kind === 'unchanged' && copy) return copy;
    if (answer.kind === 'refused') throw new TagshelfError(`it ${answer.reason}`);
    if (answer.kind !== 'found') throw new TagshelfError(`there is no file ${shown}`);
    const text = decodeText(answer.value);
    const listing = parsePartialIndex(text, shown);
    const head = { validators: answer.validators, url: withoutCredentials(answer.url.href) };
    await withScratch(session, (scratch) =>
      writeAtomically(file, `${JSON.stringify(head)}\n${text}`, scratch),
    );
    return { ...head, listing };
  } catch (error) {
    if (!copy || !(error instanceof Unavailable || error instanceof TagshelfError)) throw error;
    session.warn(`using the cached copy of ${shown}: ${causeOf(error)}.`);
    return copy;
  }
}

export const causeOf = ({ message }: Error) => message.replace(/\.$/, '');

async function openRemoteIndex(session: Session, spec: SourceSpec): Promise<OpenedSource> {
  const url = indexUrl(spec.location);
  const file = join(session.cache, 'indexes', cacheKey(withoutCredentials(url.href)));
  const { listing, url: finalUrl } = await revalidate(session, url, file);
  let hasContentFiles = !session.offline;

  async function content(id: string): Promise<string | null> {
    const path = join(session.cache, contentPath(id));
    const kept = (await readIfPresent(path))?.toString();
    if (kept !== undefined && contentId(kept) === id) return kept;
    if (!hasContentFiles) return null;
    const answer = await session.web
      .bytes(new URL(contentPath(id), url).href, { maxBytes: MAX_CONTENT_BYTES })
      .catch((error: unknown) => {
        session.signal.throwIfAborted();
        if (!(error instanceof Unavailable)) throw error;
      });
    const text = answer?.kind === 'found' ? answer.value.toString() : null;
    if (text === null || contentId(text) !== id) {
      // An index published alone would otherwise cost one miss for each package.
      hasContentFiles = false;
      return null;
    }
    await writeAtomically(path, text);
    return text;
  }

  const isLocal = isLoopback(url.href) && isLoopback(finalUrl);
  const locate = (path: string) => new URL(path, url).href;
  return { id: spec.id, location: url.href, isList: true, isLocal, ...listing, content, locate };
}

/** An `index.json` on disk, or the folder that holds one. */
async function openLocalIndex(session: Session, spec: SourceSpec): Promise<OpenedSource> {
  const given = spec.location.startsWith('file:') ? fileURLToPath(spec.location) : spec.location;
  const place = resolve(session.project, given);
  const isFolder = (await stat(place).catch(() => null))?.isDirectory();
  const location = isFolder ? join(place, 'index.json') : place;
  const bytes = await readIfPresent(location);
  if (!bytes) throw new TagshelfError(`there is no file ${location}`);
  const listing = parsePartialIndex(decodeText(bytes), location);
  const content = (id: string) => readContent(dirname(location), id);
  const locate = (path: string) => join(dirname(location), path);
  return { id: spec.id, location, isList: true, isLocal: true, ...listing, content, locate };
}

export function openIndex(session: Session, spec: SourceSpec): Promise<OpenedSource> {
  return isOnDisk(spec) ? openLocalIndex(session, spec) : openRemoteIndex(session, spec);
}
