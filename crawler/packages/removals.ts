import { TagshelfError } from '../../registry/errors.js';
import type { Outcome } from '../../registry/outcome.js';
import type { Package } from '../../registry/schema.js';
import { count } from '../../registry/text.js';
import type { RepositoryClaim, Claims } from './claims.js';

const FEWEST_TO_REFUSE = 5;

/** Many packages do not vanish at once unless a token lost its rights or a source was mistyped. */
export function refuseMassRemoval(
  { claims, unclaimed, claimants, problems }: Claims,
  checked: ReadonlyMap<RepositoryClaim, Outcome<unknown>>,
): void {
  const isPresent = (pkg: Package | null): pkg is Package =>
    pkg !== null && pkg.status !== 'missing';
  const packagesOf = ({ previous, members }: RepositoryClaim) => [previous, ...members];
  const present = [
    ...claims.flatMap(packagesOf),
    ...unclaimed.map(({ previous }) => previous),
  ].filter(isPresent);
  const vanished = [
    // A replaced repository has a problem of its own, which must reach the index to be accepted.
    ...unclaimed
      .filter(({ previous, gone }) => gone && !claimants.has(previous))
      .map(({ previous }) => previous),
    ...claims.filter((claim) => checked.get(claim)?.kind === 'absent').flatMap(packagesOf),
  ].filter(isPresent);
  const isAll = vanished.length > 0 && vanished.length === present.length;
  if (!isAll && (vanished.length < FEWEST_TO_REFUSE || vanished.length * 4 <= present.length))
    return;
  const names = vanished
    .slice(0, 3)
    .map(({ name }) => name)
    .join(', ');
  // With nothing listed at all, an entry that gave nothing is the likely cause.
  const [cause] = claims.length === 0 ? problems : [];
  throw new TagshelfError(
    `${vanished.length} of ${count(present.length, 'package')} vanished at once (${names}${vanished.length > 3 ? ', …' : ''}), so nothing was written. ${cause ? `${cause.message} ` : ''}Check the sources and the token; if they are really gone, crawl with --allow-removals.`,
  );
}
