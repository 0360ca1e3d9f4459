import { TagshelfError } from '../../registry/errors.js';
import { RateLimited, Unavailable } from '../../registry/outcome.js';
import type { Package } from '../../registry/schema.js';
import type { SourceSpec } from '../../registry/source-notation.js';
import type { CrawlRun } from '../run.js';
import { openConnections } from './connections.js';
import type { SourceContext } from './context.js';
import type { SourceListing } from './source.js';
import { sources } from './sources/index.js';

async function listSource(
  spec: SourceSpec,
  packages: Package[],
  context: SourceContext,
  { onProgress }: CrawlRun,
): Promise<SourceListing> {
  const source = await sources[spec.kind]();
  try {
    const listing = await source(
      spec,
      context,
      packages.filter((pkg) => pkg.source === spec.id),
    );
    const { candidates, incomplete, hint } = listing;
    if (candidates.length > 0 || !incomplete)
      onProgress({ kind: 'listed', source: spec.id, packages: candidates.length });
    if (hint && !incomplete) onProgress({ kind: 'warning', message: `${spec.id}: ${hint}` });
    return { ...listing, source: spec.id };
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    const limited = error instanceof RateLimited;
    return { source: spec.id, candidates: [], incomplete: error.message, limited };
  }
}

/** Lists all sources at once, so that one that is down holds up no other. */
export async function discover(run: CrawlRun) {
  const { options, signal } = run;
  const { specs, includePrivate } = run.settings;
  const { previous, cache, scratch } = run.data;
  if (includePrivate && !options.token && specs.some(({ kind }) => kind === 'github-org')) {
    const message =
      'includePrivate needs a token: with none, private repositories count as missing. Set GITHUB_TOKEN.';
    run.onProgress({ kind: 'warning', message });
  }
  const known = previous?.packages ?? [];
  const { context, spent } = openConnections(
    options,
    { cache, scratch, signal, includePrivate },
    known,
  );
  const listings = await Promise.all(specs.map((spec) => listSource(spec, known, context, run)));
  const unlisted = listings.flatMap(({ source, incomplete }) =>
    incomplete === undefined ? [] : [{ subject: source, reason: incomplete }],
  );
  const isUnreachable = (one: SourceListing) =>
    one.incomplete && !one.limited && one.candidates.length === 0;
  if (!previous && listings.every(isUnreachable)) {
    const causes = unlisted.map(
      ({ subject, reason }) => `${subject} could not be listed: ${reason}`,
    );
    throw new TagshelfError(
      `${causes.join('; ')}. Check the URL and the network, then crawl again.`,
    );
  }
  return { listings, unlisted, spent };
}
