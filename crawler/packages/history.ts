import type { Config } from '../../registry/config.js';
import { pinOf } from '../../registry/lookup.js';
import { splitSpec } from '../../registry/names.js';
import type { Release } from '../../registry/schema.js';
import { versionKey } from '../../registry/versions.js';
import type { Offer } from '../discover/source.js';

type History = Pick<Release, 'withdrawn' | 'withdrawnBy' | 'movedTo' | 'accepted'>;

export function withHistory<T extends History>(release: T, history: History): T {
  const { withdrawn, withdrawnBy, movedTo, accepted, ...rest } = release;
  return { ...rest, ...history } as T;
}

export const TAG_IS_GONE: History = { withdrawn: true, withdrawnBy: 'author' };

const isTagGone = (release: History) =>
  release.withdrawn === true && release.withdrawnBy !== 'operator';

/** The history of a release that is offered at its pin. Only another index offers any. */
export function historyOf({ withdrawn, movedTo }: Offer): History {
  return { ...(withdrawn ? TAG_IS_GONE : {}), ...(movedTo ? { movedTo } : {}) };
}

/** True of nearly every release in every crawl, which then need not be copied. */
function isUnchanged(release: Release, offer: Offer): boolean {
  const hasHistory =
    release.withdrawn ?? release.movedTo ?? release.accepted ?? offer.withdrawn ?? offer.movedTo;
  return hasHistory === undefined && release.tag === offer.tag && offer.archive === undefined;
}

/**
 * Holds the index's releases against what is offered now. A pin never changes here: `fresh` has
 * only versions that are new, and moves that the operator has accepted.
 */
export function followReleases(
  known: Release[],
  offers: Offer[],
  held: string[],
): { kept: Release[]; fresh: Offer[] } {
  const fresh = new Map(offers.map((offer) => [versionKey(offer.version), offer]));
  const heldKeys = new Set(held.map(versionKey));
  const kept = known.flatMap((release): Release[] => {
    const key = versionKey(release.version);
    const offer = fresh.get(key);
    if (offer && offer.target === release.accepted) {
      fresh.set(key, { ...offer, version: release.version });
      return [];
    }
    fresh.delete(key);
    if (!offer) return [heldKeys.has(key) ? release : withHistory(release, TAG_IS_GONE)];
    if (offer.target === pinOf(release) && isUnchanged(release, offer)) return [release];
    if (offer.target === pinOf(release)) {
      // Another index may report a move long before it takes it, and an acceptance waits for that.
      const { accepted } = release;
      const waiting = accepted !== undefined && accepted === offer.movedTo ? { accepted } : {};
      const listed = { ...release, tag: offer.tag, archive: offer.archive ?? release.archive };
      return [withHistory(listed, { ...historyOf(offer), ...waiting })];
    }
    // Only the same commit's return restores a withdrawn release.
    const stillGone = isTagGone(release) || offer.withdrawn ? TAG_IS_GONE : {};
    return [withHistory(release, { ...stillGone, movedTo: offer.target })];
  });
  return { kept, fresh: [...fresh.values()] };
}

/** Applies the operator's `withdraw` list, under any of the package's names. */
export function operatorWithdrawals(names: string[], { withdraw }: Pick<Config, 'withdraw'>) {
  const listed = new Set(
    withdraw.flatMap((spec) => {
      const { name, version = '' } = splitSpec(spec);
      return names.includes(name) ? [versionKey(version)] : [];
    }),
  );
  return <T extends History & { version: string }>(release: T): T => {
    if (isTagGone(release)) return release;
    if (listed.size > 0 && listed.has(versionKey(release.version))) {
      return { ...release, withdrawn: true, withdrawnBy: 'operator' };
    }
    if (!release.withdrawn) return release;
    const { withdrawn, withdrawnBy, ...restored } = release;
    return restored as T;
  };
}
