import { isLinked, type Lock, type Locked, type Requirement } from '../project/lock.js';
import type { Session } from '../session.js';
import { repositoryIdOf, type Catalogue } from '../sources/catalogue.js';
import type { Previous } from './listed-origin.js';

const keyOf = ({ name, url }: Requirement) => `${name} ${url ?? ''}`;

/**
 * What the lock knows, under today's names. A source that was crawled into an empty cache has no
 * history, so the lock stands in for it: every machine then sees the same renames, moved tags and
 * lost or replaced repositories.
 */
export function recallLock(
  session: Session,
  catalogue: Catalogue,
  lock: Lock | null,
  unlocked: Set<string>,
) {
  const locked = lock?.packages ?? new Map<string, Locked>();

  function listingOf(name: string) {
    const entry = locked.get(name);
    if (!entry || isLinked(entry) || entry.source === null) return undefined;
    return { entry, listed: catalogue.findLocked(name, entry) };
  }

  const current = (name: string) =>
    (listingOf(name)?.listed ?? catalogue.find(name))?.pkg.name ?? name;
  const movable = new Set([...unlocked].flatMap((name) => [name, current(name)]));

  const previous = new Map<string, Previous>();
  const listedAs = new Map<string, string>();
  for (const [given, entry] of locked) {
    const listing = listingOf(given);
    const name = listing?.listed?.pkg.name ?? given;
    const isFirm = listing?.listed?.source.isCrawled === true && !session.refresh;
    const [was, is] = [
      listing?.entry.repositoryId,
      listing?.listed && repositoryIdOf(listing.listed),
    ];
    const isReplaced = isFirm && was !== undefined && is !== undefined && was !== is;
    if (isReplaced) {
      session.warn(
        `${name} is now another repository than the lock has. If you trust it, run "tagshelf update --refresh ${name}".`,
      );
    }
    previous.set(name, { entry, isKept: !movable.has(name), isFirm, isReplaced });
    if (listing) listedAs.set(given, name);
  }

  // Where two packages have one need met in different ways, the lock has no single answer.
  const links = new Map<string, string | undefined>();
  for (const { dependencies } of [{ dependencies: lock?.manifest ?? [] }, ...locked.values()]) {
    for (const one of dependencies) {
      const [key, name] = [keyOf(one), listedAs.get(one.package ?? '')];
      links.set(key, !links.has(key) || links.get(key) === name ? name : undefined);
    }
  }
  const metBefore = (requirement: Requirement) => links.get(keyOf(requirement));
  return { current, previous, metBefore };
}
