import { RateLimited, Unavailable } from '../../registry/outcome.js';
import type { Index } from '../../registry/schema.js';
import type { SourceSpec } from '../../registry/source-notation.js';
import type { CrawlEvent } from '../options.js';
import type { SourceContext } from './context.js';
import type { SourceListing } from './source.js';
import { sources } from './sources/index.js';

/** Lists all sources at once, so that one that is down holds up no other. */
export function discover(
  specs: SourceSpec[],
  previous: Index | null,
  context: SourceContext,
  tell: (event: CrawlEvent) => void,
): Promise<SourceListing[]> {
  async function list(spec: SourceSpec): Promise<SourceListing> {
    const source = await sources[spec.kind]();
    const known = previous?.packages.filter((pkg) => pkg.source === spec.id) ?? [];
    try {
      const listing = await source(spec, context, known);
      const { candidates, incomplete, hint } = listing;
      if (candidates.length > 0 || !incomplete)
        tell({ kind: 'listed', source: spec.id, packages: candidates.length });
      if (hint && !incomplete) tell({ kind: 'warning', message: `${spec.id}: ${hint}` });
      return { ...listing, source: spec.id };
    } catch (error) {
      if (!(error instanceof Unavailable)) throw error;
      const limited = error instanceof RateLimited;
      return { source: spec.id, candidates: [], incomplete: error.message, limited };
    }
  }
  return Promise.all(specs.map(list));
}
