import { readFile, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as z from 'zod';
import { codeOf, messageOf, UsageError } from '../../../registry/errors.js';
import { Unavailable } from '../../../registry/outcome.js';
import { decodeText } from '../../../registry/text.js';
import { withoutCredentials } from '../../../registry/urls.js';
import { Downloader, parseWebUrl, savedDownload } from '../../../transport/index.js';
import type { SourceContext } from '../context.js';

/** Each source has its own, so that one's dead host holds up no other. */
export function downloaderFor(context: Omit<SourceContext, 'repository'>): Downloader {
  const { timeoutMs, signal, waitBudget, spent } = context;
  return new Downloader({ timeoutMs, signal, waitBudget, onRequest: () => spent.web++ });
}

/** What the operator wrote, as a web URL or a `file:` URL's path. */
export function locate(location: string, cwd: string): URL | string {
  if (!/^[a-z][a-z0-9+.-]+:\/\//i.test(location)) return resolve(cwd, location);
  if (location.startsWith('file:///')) return fileURLToPath(location);
  const url = parseWebUrl(location.replaceAll(' ', '%20'));
  if (url) return url;
  const shown = withoutCredentials(location);
  throw new UsageError(`${shown} cannot be downloaded. Give an http: or https: URL, or a path.`);
}

/** Null if there is no such file. */
export async function readLocal(path: string, maxBytes: number): Promise<Buffer | null> {
  try {
    const stats = await stat(path);
    if (stats.size > maxBytes) throw new Error(`it is larger than ${maxBytes / 2 ** 20} MB`);
    return stats.isFile() ? await readFile(path) : null;
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return null;
    throw new Unavailable(`${path} cannot be read: ${messageOf(error)}`);
  }
}

/** The text of a list, which costs a 304 while it is unchanged. Null if there is no such file. */
export async function fetchList(
  place: URL | string,
  maxBytes: number,
  web: Downloader,
  context: SourceContext,
): Promise<string | null> {
  if (typeof place === 'string') {
    const bytes = await readLocal(place, maxBytes);
    return bytes && decodeText(bytes);
  }
  const cache = savedDownload(join(context.cache, 'lists'), place.href, z.string());
  const saved = await cache.read();
  const download = await web.bytes(place.href, { maxBytes, validators: saved?.validators });
  if (download.kind === 'refused') throw new Unavailable(`its URL ${download.reason}`);
  if (download.kind === 'absent') return null;
  if (download.kind === 'unchanged') return saved?.value ?? null;
  const value = decodeText(download.value);
  await cache.write({ validators: download.validators, value });
  return value;
}
