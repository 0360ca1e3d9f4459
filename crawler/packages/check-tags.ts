import { TagshelfError } from '../../registry/errors.js';
import { orUnknown, unknown, type Outcome } from '../../registry/outcome.js';
import type { Offers } from '../discover/source.js';
import type { CrawlEvent } from '../options.js';
import { knownPackages, type RepositoryClaim } from './claims.js';

function expectedTags(claim: RepositoryClaim): number | undefined {
  const known = knownPackages(claim);
  return known.length > 0
    ? new Set(known.flatMap(({ versions }) => versions.map(({ tag }) => tag))).size
    : undefined;
}

/** Asks every repository what it offers now. No timestamp is trusted to skip this. */
export async function checkTags(
  claims: RepositoryClaim[],
  onProgress: (event: CrawlEvent) => void,
): Promise<Map<RepositoryClaim, Outcome<Offers>>> {
  let done = 0;
  const check = async (claim: RepositoryClaim) => {
    const { candidate, previous, source } = claim;
    const offers = await orUnknown(candidate.remote.offers(expectedTags(claim)));
    onProgress({ kind: 'step', step: 'check', done: ++done, total: claims.length });
    if (
      offers.kind !== 'absent' ||
      previous ||
      claim.members.length > 0 ||
      !source.startsWith('git:')
    )
      return [claim, offers] as const;
    const reason = `there is no repository at ${source}; check its URL`;
    if (claims.length === 1) throw new TagshelfError(`${reason}.`);
    return [claim, unknown(reason)] as const;
  };
  return new Map(await Promise.all(claims.map(check)));
}
