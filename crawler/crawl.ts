import { changesBetween } from '../registry/changes.js';
import { discover } from './discover/discover.js';
import type { CrawlOptions, CrawlResult } from './options.js';
import { checkTags } from './packages/check-tags.js';
import { claimNames } from './packages/claims.js';
import { refuseMassRemoval } from './packages/removals.js';
import { withCrawlRun } from './run.js';
import { warningsAbout } from './warnings.js';

// Loading is half of an idle crawl's time, so each of these is done while a request is waited for.
const loadEcosystems = () => import('../ecosystems/index.js');
const loadLaterSteps = () =>
  Promise.all([
    import('./read/read-packages.js'),
    import('./reconcile/reconcile.js'),
    import('./mirror/mirror-releases.js'),
  ]);

/** Brings a data folder's index up to date. If it rejects, the index is as it was. */
export function crawl(options: CrawlOptions): Promise<CrawlResult> {
  return withCrawlRun(options, async (run) => {
    const { data, settings, onProgress } = run;
    const { previous } = data;

    const [{ listings, known, unlisted, spent }] = await Promise.all([
      discover(run),
      loadEcosystems(),
    ]);

    const claims = claimNames(known, listings, settings.isExcluded);
    const [checked, [{ readPackages }, { reconcile }, { mirrorReleases }]] = await Promise.all([
      checkTags(claims.claims, onProgress),
      loadLaterSteps(),
    ]);
    if (!options.allowRemovals) refuseMassRemoval(claims, checked);

    const read = await readPackages(claims, checked, run);

    const listedWhole = listings.every(({ incomplete }) => incomplete === undefined);
    const reconciled = reconcile(previous, { ...read, listedWhole }, settings);

    const { next, unmirrored } = await mirrorReleases(reconciled, read.seen, run);

    const unread = [...unlisted, ...read.unread, ...unmirrored];
    const complete = unread.length === 0;
    const stars = [...read.seen.keys()].flatMap(({ name, candidate }): [string, number][] =>
      candidate.stars === undefined ? [] : [[name, candidate.stars]],
    );
    const checkedAny = [...checked.values()].some(({ kind }) => kind !== 'unknown');
    const coverage = { checkedAny, unread, stars, partial: options.only !== undefined };
    run.signal.throwIfAborted();
    const tagsFile = read.tagsFile(next.packages, listedWhole);
    const { index, changed } = await data.commit(
      { ...next, tags: settings.recordedTags, tagsFile },
      coverage,
    );
    for (const message of await warningsAbout(index, checked, run))
      onProgress({ kind: 'warning', message });
    return { index, changed, complete, unread, changes: changesBetween(previous, index), spent };
  });
}
