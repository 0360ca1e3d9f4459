import { rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { dataPaths, readContent, readIndex } from '../../registry/data-folder.js';
import { TagshelfError } from '../../registry/errors.js';
import { writeAtomically } from '../../registry/files.js';
import type { Index } from '../../registry/schema.js';
import type { SourceSpec } from '../../registry/source-notation.js';
import { count } from '../../registry/text.js';
import { withoutCredentials } from '../../registry/urls.js';
import { isLinked, type Lockfile } from '../project/lock.js';
import type { Session } from '../session.js';
import { withCacheLock, cacheKey } from '../store/cache.js';
import { isPath, notationOf, trustOf, type OpenedSource } from './configured.js';

function emptySourceWarning(
  { id, kind, location }: SourceSpec,
  { problems: [problem] }: Index,
): string {
  const isMaybeSite = kind === 'git' && /^https?:/i.test(location);
  const hint = isMaybeSite
    ? ` If it is a registry's site, write index:${withoutCredentials(location)}.`
    : '';
  return `${id} has no packages.${problem ? ` ${problem.message}` : ''}${hint}`;
}

async function crawlInto(session: Session, spec: SourceSpec, data: string): Promise<Index> {
  const { crawl } = await import('../../crawler/index.js');
  // This folder has no operator: a damaged index is dropped, and removals need no consent.
  const before = session.refresh ? null : await readIndex(data).catch(() => null);
  if (!before) await rm(data, { recursive: true, force: true });
  await writeAtomically(dataPaths(data).config, session.token ? 'includePrivate: true\n' : '');
  session.emit({ kind: 'crawling', source: spec.id });
  const { apiUrl, token, signal, timeoutSeconds } = session;
  try {
    const { index, unread } = await crawl({
      data,
      apiUrl,
      token,
      signal,
      timeoutSeconds,
      sources: [notationOf(spec)],
      cwd: session.project,
      allowRemovals: true,
      maxWaitSeconds: 15,
      onProgress(event) {
        if (event.kind === 'warning') session.warn(event.message);
        if (event.kind === 'waiting') session.emit({ kind: 'waiting', reason: event.reason });
      },
    });
    const [first] = unread;
    if (first && index.packages.length === 0) throw new TagshelfError(first.reason);
    if (first) {
      const others = unread.length > 1 ? ` (and ${count(unread.length - 1, 'other')})` : '';
      session.warn(`${first.subject}${others} may be out of date: ${first.reason}`);
    }
    if (index.packages.length === 0) session.warn(emptySourceWarning(spec, index));
    return index;
  } catch (error) {
    if (!before?.packages.length || !(error instanceof TagshelfError)) throw error;
    session.warn(`using the cached copy of ${spec.id}: ${error.message}`);
    return before;
  }
}

/** Whether the lock has accepted a replacement repository that this cache still refuses. */
function isBehind(
  { packages }: Index,
  { id: source }: SourceSpec,
  lock?: Lockfile | null,
): boolean {
  const claimants = packages.flatMap((pkg) => pkg.claimants ?? []);
  return [...(lock?.packages.values() ?? [])].some(
    (entry) =>
      !isLinked(entry) &&
      entry.source === source &&
      claimants.some(({ id, url }) => (id ? id === entry.repositoryId : url === entry.url)),
  );
}

/** Any source but an index, crawled into a data folder of its own in the cache. */
export async function openCrawled(
  session: Session,
  spec: SourceSpec,
  lock?: Lockfile | null,
): Promise<OpenedSource> {
  const from = isPath(spec) ? resolve(session.project, spec.location) : '';
  const host = spec.kind === 'github-org' ? (session.apiUrl ?? '') : '';
  const key = cacheKey([spec.id, from, host].join('\n'));
  const data = join(session.cache, 'crawls', key);
  const index = session.offline
    ? await readIndex(data).catch(() => null)
    : await withCacheLock(session, `${spec.id} ${from}`.trim(), async () => {
        const crawled = await crawlInto(session, spec, data);
        return isBehind(crawled, spec, lock)
          ? crawlInto({ ...session, refresh: true }, spec, data)
          : crawled;
      });
  if (!index) throw new TagshelfError('it is not in the cache. Run it once without --offline');
  const content = (id: string) => readContent(data, id);
  const { packages } = index;
  return { id: spec.id, ...trustOf(session, spec), packages, isCrawled: true, content };
}
