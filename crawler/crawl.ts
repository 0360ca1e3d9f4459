import { setMaxListeners } from 'node:events';
import { changesBetween } from '../registry/changes.js';
import { updateDataFolder, type DataUpdate } from '../registry/data-update.js';
import { TagshelfError } from '../registry/errors.js';
import { compareText } from '../registry/versions.js';
import { openConnections } from './discover/connections.js';
import { discover } from './discover/discover.js';
import type { CrawlEvent, CrawlOptions, CrawlResult } from './options.js';
import { checkTags } from './packages/check-tags.js';
import { claimNames } from './packages/claims.js';
import { refuseMassRemoval } from './packages/removals.js';
import { readPackages } from './read/read-packages.js';
import { reconcile } from './reconcile/reconcile.js';
import { unmatchedSettings, readSettings, type Settings } from './settings.js';

/** Brings a data folder's index up to date. If it rejects, the index is as it was. */
export async function crawl(options: CrawlOptions): Promise<CrawlResult> {
  const settings = await readSettings(options);
  return updateDataFolder(options.data, async (data) => {
    // However the crawl ends, requests and git processes that are under way end with it.
    const ending = new AbortController();
    const signal = AbortSignal.any([ending.signal, ...(options.signal ? [options.signal] : [])]);
    setMaxListeners(0, signal);
    try {
      return await update(data, settings, options, signal);
    } catch (error) {
      throw signal.aborted ? signal.reason : error;
    } finally {
      ending.abort();
    }
  });
}

/** Discover, read, reconcile, write. */
async function update(
  data: DataUpdate,
  settings: Settings,
  options: CrawlOptions,
  signal: AbortSignal,
) {
  const { previous, content, cache, scratch } = data;
  const { includePrivate } = settings;
  const known = previous?.packages ?? [];
  const onProgress = (event: CrawlEvent) => {
    if (!signal.aborted) options.onProgress?.(event);
  };
  const { context, spent } = openConnections(
    options,
    { cache, scratch, signal, includePrivate },
    known,
  );

  const usesGitHub = settings.specs.some(({ kind }) => kind === 'github-org');
  if (includePrivate && usesGitHub && !options.token) {
    const message =
      'includePrivate needs a token: with none, private repositories count as missing. Set GITHUB_TOKEN.';
    onProgress({ kind: 'warning', message });
  }
  const listings = await discover(settings.specs, previous, context, onProgress);
  const gaps = listings.flatMap(({ source, incomplete }) =>
    incomplete === undefined ? [] : [{ subject: source, reason: incomplete }],
  );
  const learntNothing = listings.every(
    (one) => one.incomplete && !one.limited && one.candidates.length === 0,
  );
  if (!previous && learntNothing) {
    throw new TagshelfError(
      `${gaps.map((gap) => `${gap.subject} could not be listed: ${gap.reason}`).join('; ')}. Check the address and the network, then crawl again.`,
    );
  }

  const claims = claimNames(known, listings, settings.isExcluded);
  const checked = await checkTags(claims.claims, onProgress);
  if (!options.allowRemovals) refuseMassRemoval(claims, checked);
  const refresh = options.refresh === true;
  const read = await readPackages(checked, { rules: settings, content, refresh, onProgress });

  const next = reconcile(
    previous,
    { ...claims, seen: read.seen, listedWhole: gaps.length === 0 },
    settings,
  );
  for (const message of unmatchedSettings(settings, next.packages))
    onProgress({ kind: 'warning', message });

  const unread = [...gaps, ...read.unread.sort((a, b) => compareText(a.subject, b.subject))];
  const complete = unread.length === 0;
  const stars = claims.claims.flatMap(({ name, candidate }) =>
    candidate.stars === undefined ? [] : [[name, candidate.stars] satisfies [string, number]],
  );
  signal.throwIfAborted();
  const { index, changed } = await data.commit(next, { complete, unread, stars });
  return { index, changed, complete, unread, changes: changesBetween(previous, index), spent };
}
