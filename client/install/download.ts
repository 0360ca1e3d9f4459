import pLimit from 'p-limit';
import { TagshelfError } from '../../registry/errors.js';
import { withoutCredentials } from '../../registry/urls.js';
import { labelOf, type Pinned } from '../project/lock.js';
import { stoppedBy, type Session } from '../session.js';
import { damageOf } from '../sources/catalogue.js';
import { provenanceOf } from '../sources/configured.js';
import type { Wish } from '../spec.js';
import { routeTo, type Route } from '../store/route.js';
import { obtain, type Stored } from '../store/store.js';
import { trustedUrl } from '../trust.js';
import { warnOfListing } from './notices.js';
import type { Project } from './project.js';

const AT_ONCE = 8;

/**
 * Where a locked package may be fetched. The source's word beats the lock's, which follows a move,
 * and keeps a line slipped into the lock from sending the client elsewhere.
 */
async function routeOf(
  session: Session,
  project: Project,
  [name, entry]: [string, Pinned],
  wish: Wish | undefined,
): Promise<Route> {
  const { trust } = project.settings;
  if (wish && 'url' in wish && withoutCredentials(wish.url) === entry.url) return { url: wish.url };
  if (entry.source !== null) {
    const catalogue = await project.catalogue();
    const down = project.sources.find(({ id }) => id === entry.source && catalogue.down.has(id));
    if (down) {
      if (!session.offline) session.warn(`${catalogue.down.get(down.id) ?? ''} Going by the lock.`);
      return routeTo(session, entry.url, provenanceOf(session, down), trust);
    }
    const listed = catalogue.findLocked(name, entry);
    if (listed && damageOf(listed)) return routeTo(session, entry.url, listed.source, trust);
    const release = listed?.pkg.versions.find(({ version }) => version === entry.version);
    const url = entry.commit === null ? release?.archive : listed?.pkg.repository?.url;
    if (listed) warnOfListing(session, listed, entry);
    if (listed && url) return routeTo(session, url, listed.source, trust);
    catalogue.mustBeWhole();
    if (catalogue.sources.some(({ id }) => id === entry.source) && !trustedUrl(entry.url, trust)) {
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

/** Brings packages into the cache side by side. The first failure stops the others. */
export async function download(
  session: Session,
  project: Project,
  entries: Map<string, Pinned>,
  wishes: Map<string, Wish>,
): Promise<Map<string, Stored>> {
  const stored = new Map<string, Stored>();
  const jobs = [];
  for (const [name, entry] of entries) {
    const route = await routeOf(session, project, [name, entry], wishes.get(name));
    jobs.push({ name, route, wanted: { ...entry, label: `${name} ${labelOf(entry)}` } });
  }
  const total = jobs.length;
  if (total > 0) session.tell({ kind: 'download', package: null, done: 0, total });
  const failure = new AbortController();
  const shared = { ...session, ...stoppedBy(session.timeoutMs, session.signal, failure.signal) };
  await pLimit(AT_ONCE).map(jobs, async ({ name, route, wanted }) => {
    try {
      shared.signal.throwIfAborted();
      stored.set(name, await obtain(shared, wanted, route));
      session.tell({ kind: 'download', package: name, done: stored.size, total });
    } catch (error) {
      failure.abort(error);
    }
  });
  shared.signal.throwIfAborted();
  return stored;
}
