import { TagshelfError, UsageError } from '../../registry/errors.js';
import { RateLimited, Unavailable } from '../../registry/outcome.js';
import type { Package } from '../../registry/schema.js';
import type { SourceKind, SourceSpec } from '../../registry/source-notation.js';
import { withoutCredentials } from '../../registry/urls.js';
import type { CrawlRun } from '../run.js';
import { openConnections } from './connections.js';
import type { SourceContext } from './context.js';
import type { SourceListing } from './source.js';
import { sources } from './sources/index.js';

const LIST_ONE_REPOSITORY = new Set<SourceKind>(['github-org', 'git', 'externals']);

async function listSource(
  spec: SourceSpec,
  packages: Package[],
  context: SourceContext,
  { onProgress }: CrawlRun,
): Promise<SourceListing> {
  const { only } = context;
  const partial =
    only === undefined ? {} : { partial: true, incomplete: `only ${only} was checked` };
  if (only !== undefined && !LIST_ONE_REPOSITORY.has(spec.kind))
    return { source: spec.id, candidates: [], ...partial };
  const source = await sources[spec.kind]();
  try {
    const listing = await source(
      spec,
      context,
      packages.filter((pkg) => pkg.source === spec.id),
    );
    const { candidates, incomplete, hint } = listing;
    if (candidates.length > 0 || (!incomplete && only === undefined))
      onProgress({ kind: 'listed', source: spec.id, packages: candidates.length });
    if (hint && !incomplete) onProgress({ kind: 'warning', message: `${spec.id}: ${hint}` });
    return { ...listing, ...(incomplete === undefined && partial), source: spec.id };
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    const limited = error instanceof RateLimited;
    return { source: spec.id, candidates: [], incomplete: error.message, limited };
  }
}

/** Lists all sources at once, so that one that is down holds up no other. */
export async function discover(run: CrawlRun) {
  const { options, deadline } = run;
  const { specs, includePrivate, mirror } = run.settings;
  const { previous, cache, scratch } = run.data;
  if (includePrivate && !options.token && specs.some(({ kind }) => kind === 'github-org')) {
    const message =
      'includePrivate needs a token: with none, private repositories count as missing. Set GITHUB_TOKEN.';
    run.onProgress({ kind: 'warning', message });
  }
  if (options.only !== undefined && !/^[\w-]+\/(?!\.+$)[\w.-]+$/.test(options.only))
    throw new UsageError(
      `--only takes OWNER/REPO, such as acme/tide, not "${withoutCredentials(options.only)}".`,
    );
  const known = previous?.packages ?? [];
  const { context, spent } = openConnections(
    options,
    { cache, scratch, signal: deadline, includePrivate, keepsFetched: mirror },
    known,
  );
  const listings = await Promise.all(specs.map((spec) => listSource(spec, known, context, run)));
  const unlisted = listings.flatMap(({ source, incomplete, partial }) =>
    incomplete === undefined || partial ? [] : [{ subject: source, reason: incomplete }],
  );
  const isUnreachable = (one: SourceListing) =>
    one.incomplete && !one.partial && !one.limited && one.candidates.length === 0;
  if (!previous && listings.every(isUnreachable)) {
    const causes = unlisted.map(
      ({ subject, reason }) => `${subject} could not be listed: ${reason}`,
    );
    throw new TagshelfError(`${causes.join('; ')}. Check the URL and the network, then try again.`);
  }
  if (
    options.only !== undefined &&
    listings.every((one) => one.partial && one.candidates.length === 0)
  )
    run.onProgress({
      kind: 'warning',
      message: `no source lists ${options.only}, so nothing was checked.`,
    });
  const isOmitted = ({ source, repository }: Package) =>
    listings.some((one) => one.source === source && one.omitted?.includes(repository?.id ?? ''));
  return { listings, known: known.filter((pkg) => !isOmitted(pkg)), unlisted, spent };
}
