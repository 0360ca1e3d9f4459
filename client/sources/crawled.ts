import { cp, rename, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { dataPaths, readContent, readIndex } from '../../registry/data-folder.js';
import { nullIfMissing, TagshelfError } from '../../registry/errors.js';
import { writeAtomically } from '../../registry/files.js';
import { isSameRepository } from '../../registry/identity.js';
import { formatIndex } from '../../registry/index-file.js';
import type { Index, Package } from '../../registry/schema.js';
import type { Status } from '../../registry/status.js';
import type { SourceSpec } from '../../registry/source-notation.js';
import { count } from '../../registry/text.js';
import { withoutCredentials } from '../../registry/urls.js';
import { compareText } from '../../registry/versions.js';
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

/** What the cache had of the packages that a crawl from nothing could not check. */
function uncheckedPackages(before: Index, now: Index, unread: Status['unread']): Package[] {
  const names = new Set(now.packages.map(({ name }) => name));
  const subjects = new Set(unread.map(({ subject }) => subject));
  const wasRead = ({ repository: old }: Package) =>
    now.packages.some(({ repository }) => old && repository && isSameRepository(old, repository));
  return before.packages.filter(
    (pkg) => unread.length > 0 && !names.has(pkg.name) && (subjects.has(pkg.name) || !wasRead(pkg)),
  );
}

/** Puts the data folder `fresh` in the place of `data`, from which it takes the `kept` packages. */
async function replaceCopy(data: string, fresh: string, index: Index, kept: Package[]) {
  const packages = [...index.packages, ...kept].sort((a, b) => compareText(a.name, b.name));
  if (kept.length > 0) {
    const [from, to] = [dataPaths(data), dataPaths(fresh)];
    await cp(from.content, to.content, { recursive: true }).catch(nullIfMissing);
    await writeAtomically(to.index, formatIndex({ ...index, packages }));
  }
  await rm(data, { recursive: true, force: true });
  await rename(fresh, data);
  return { ...index, packages };
}

async function crawlInto(session: Session, spec: SourceSpec, copy: string): Promise<Index> {
  const { crawl } = await import('../../crawler/index.js');
  // This folder has no operator: a damaged index is dropped, and removals need no consent.
  const before = await readIndex(copy).catch(() => null);
  // A refresh starts from nothing, beside the copy, so that one that fails forgets no package.
  const startsAnew = before !== null && session.refresh;
  const data = startsAnew ? `${copy}-new` : copy;
  if (!before || startsAnew) await rm(data, { recursive: true, force: true });
  await writeAtomically(
    dataPaths(data).config,
    `tags: auto\nincludePrivate: ${Boolean(session.token)}\n`,
  );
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
    if (!startsAnew) return index;
    return await replaceCopy(copy, data, index, uncheckedPackages(before, index, unread));
  } catch (error) {
    if (startsAnew || !before?.packages.length || !(error instanceof TagshelfError)) throw error;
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
