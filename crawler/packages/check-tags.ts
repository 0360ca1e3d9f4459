import { TagshelfError } from '../../registry/errors.js';
import { orUnknown, unknown, type Outcome } from '../../registry/outcome.js';
import type { Offers } from '../discover/source.js';
import type { CrawlEvent } from '../options.js';
import type { Claim } from './claims.js';

/** Asks every package what it offers now. No timestamp is trusted to skip this. */
export async function checkTags(
  claims: Claim[],
  onProgress: (event: CrawlEvent) => void,
): Promise<Map<Claim, Outcome<Offers>>> {
  let done = 0;
  const check = async (claim: Claim) => {
    const { candidate, previous, source } = claim;
    const offers = await orUnknown(candidate.remote.offers(previous?.versions.length));
    onProgress({ kind: 'step', step: 'check', done: ++done, total: claims.length });
    if (offers.kind !== 'absent' || previous || !source.startsWith('git:'))
      return [claim, offers] as const;
    const reason = `there is no repository at ${source}; check its URL`;
    if (claims.length === 1) throw new TagshelfError(`${reason}.`);
    return [claim, unknown(reason)] as const;
  };
  return new Map(await Promise.all(claims.map(check)));
}
