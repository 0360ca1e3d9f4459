import pLimit from 'p-limit';
import { TagshelfError } from '../../registry/errors.js';
import { getOrMake } from '../../registry/maps.js';
import { storedPath } from '../../registry/mirror.js';
import { withoutCredentials } from '../../registry/urls.js';
import { labelOf, type PinnedEntry } from '../project/lock.js';
import { withAbort, type Session } from '../session.js';
import { trustOf } from '../sources/configured.js';
import { damageOf } from '../sources/merged-index.js';
import type { DependencySpec } from '../spec.js';
import { withFetcher, type CachedPackage } from '../store/store.js';
import { trustedUrl, fetchTargetFor, type FetchTarget } from '../trust.js';
import type { Project } from './project.js';
import { warnOfListing } from './warnings.js';

const CONCURRENCY = 8;

/**
 * Where a locked package may be fetched. The source's URL is used before the lock's: that follows a
 * repository that has moved, and a URL that someone added to the lock is never fetched.
 */
async function fetchTargetOf(
  session: Session,
  project: Project,
  [name, entry]: [string, PinnedEntry],
  spec: DependencySpec | undefined,
): Promise<FetchTarget> {
  const { trust } = project.settings;
  if (spec && 'url' in spec && withoutCredentials(spec.url) === entry.url) return { url: spec.url };
  if (entry.source !== null) {
    const index = await project.index();
    const source = project.sources.find(({ id }) => id === entry.source);
    const failure = index.unavailable.get(entry.source);
    if (source && failure) {
      if (!session.offline) session.warn(`${failure} Going by the lock.`);
      return fetchTargetFor(session, entry.url, trustOf(session, source), trust);
    }
    const listed = index.findLocked(name, entry);
    if (listed && damageOf(listed)) return fetchTargetFor(session, entry.url, listed.source, trust);
    const release = listed?.pkg.versions.find(({ version }) => version === entry.version);
    const url = entry.commit === null ? release?.archive : listed?.pkg.repository?.url;
    if (listed) warnOfListing(session, listed, entry);
    if (listed && url) return fetchTargetFor(session, url, listed.source, trust);
    index.requireAllSources();
    if (index.sources.some(({ id }) => id === entry.source) && !trustedUrl(entry.url, trust)) {
      throw new TagshelfError(
        `tagshelf.lock has ${name} from ${entry.source}, which no longer lists it. If its repository is private, set GITHUB_TOKEN. If it lives on at ${withoutCredentials(entry.url)}, list that under "trust" in tagshelf.json.`,
      );
    }
  }
  const url = trustedUrl(entry.url, trust);
  if (url) return { url };
  throw new TagshelfError(
    `tagshelf.lock has ${name} from ${withoutCredentials(entry.url)}, which no source lists. Add its source, or list the URL under "trust" in tagshelf.json.`,
  );
}

/** Where the entry's source keeps archives of it. Those of earlier pins serve an older lock. */
async function mirrorsOf(
  project: Project,
  [name, entry]: [string, PinnedEntry],
): Promise<string[]> {
  const listed =
    entry.source === null ? undefined : (await project.index()).findLocked(name, entry);
  const release = listed?.pkg.versions.find(({ version }) => version === entry.version);
  if (!listed || !release?.mirror || entry.ref !== undefined) return [];
  const { source, former = [] } = release.mirror;
  const isCurrent = release.tree === entry.tree && release.directory === entry.directory;
  const archives = isCurrent ? [source] : former;
  return archives.flatMap(
    (archive) => (archive && listed.source.locate?.(storedPath(archive))) ?? [],
  );
}

/** Brings packages into the cache side by side. The first failure stops the others. */
export async function download(
  session: Session,
  project: Project,
  entries: Map<string, PinnedEntry>,
  specs: Map<string, DependencySpec>,
): Promise<Map<string, CachedPackage>> {
  const stored = new Map<string, CachedPackage>();
  // Members of one repository often share a commit.
  const jobs = new Map<string, { target: FetchTarget; members: [string, PinnedEntry][] }>();
  for (const [name, entry] of entries) {
    const target = await fetchTargetOf(session, project, [name, entry], specs.get(name));
    const key = JSON.stringify([target, entry.commit]);
    getOrMake(jobs, key, () => ({ target, members: [] })).members.push([name, entry]);
  }
  const total = entries.size;
  if (total > 0) session.emit({ kind: 'download', package: null, done: 0, total });
  const failure = new AbortController();
  const shared = { ...session, ...withAbort(session.timeoutMs, session.signal, failure.signal) };
  await pLimit(CONCURRENCY).map(jobs.values(), ({ target, members }) =>
    withFetcher(shared, target, async (fetch) => {
      for (const [name, entry] of members) {
        shared.signal.throwIfAborted();
        const mirrors = await mirrorsOf(project, [name, entry]);
        stored.set(name, await fetch({ ...entry, mirrors, label: `${name} ${labelOf(entry)}` }));
        session.emit({ kind: 'download', package: name, done: stored.size, total });
      }
    }).catch((error: unknown) => failure.abort(error)),
  );
  shared.signal.throwIfAborted();
  return stored;
}
