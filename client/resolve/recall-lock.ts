import {
  isLinked,
  type Lock,
  type Locked,
  type Pinned,
  type Requirement,
} from '../project/lock.js';
import type { Session } from '../session.js';
import type { Catalogue } from '../sources/catalogue.js';
import type { Wish } from '../spec.js';
import type { Previous } from './listed-origin.js';

export interface Intent {
  /** What `tagshelf.json` is to ask for. */
  wishes: Map<string, Wish>;
  /** Packages that may leave their locked version even though it would do. */
  unlocked: Set<string>;
}

/** The package that met a need of `asker` (empty for the project) in the lock, if that still stands. */
export type MetBefore = (asker: string, requirement: Requirement) => string | undefined;

export const otherRepository = (name: string) =>
  `${name} is now another repository than the lock has. If you trust it, run "tagshelf update --refresh ${name}".`;

/**
 * What the lock knows, under today's names. A source that was crawled into an empty cache has no
 * history, so the lock stands in for it: a locked package takes another repository, or another
 * commit for its version, only when it is named with `refresh`.
 */
export function recallLock(
  session: Session,
  catalogue: Catalogue,
  lock: Lock | null,
  { wishes, unlocked }: Intent,
) {
  const locked = lock?.packages ?? new Map<string, Locked>();

  function standingOf(given: string, entry: Pinned): Omit<Previous, 'entry'> & { name: string } {
    const listed = catalogue.findLocked(given, entry);
    const own = listed?.isAnother ? undefined : listed;
    const name = own?.pkg.name ?? given;
    const isKept = !unlocked.has(given) && !unlocked.has(name);
    const isAccepted = !isKept && session.refresh === true;
    const isFirm = own?.source.isCrawled === true && !isAccepted;
    const detached = (why: string | undefined) => {
      if (why) session.warn(why);
      return { name: given, isKept, isDetached: true };
    };
    if (!own) {
      if (!catalogue.find(given)) return detached(undefined);
      if (isAccepted) return { name: catalogue.get(given).pkg.name, isKept };
      return detached(otherRepository(given));
    }
    const isTaken =
      catalogue.find(name)?.pkg !== own.pkg ||
      locked.has(name) ||
      (wishes.get(name)?.kind ?? 'listed') !== 'listed';
    if (name === given || !isTaken) return { name, isKept, isFirm };
    return detached(
      `${given} has been renamed to ${name}, which is another package here, so it stays as it is.`,
    );
  }

  const standings = [...locked].map(([given, entry]) => {
    const isListed = !isLinked(entry) && entry.source !== null;
    const standing = isListed
      ? standingOf(given, entry)
      : { name: given, isKept: !unlocked.has(given) };
    return { given, entry, isListed, ...standing };
  });
  const listedAs = new Map(
    standings.flatMap((one) => (one.isListed ? [[one.given, one.name]] : [])),
  );
  const renamed = (requirements: Requirement[]) =>
    requirements.map((one) => ({
      ...one,
      package: listedAs.get(one.package ?? '') ?? one.package,
    }));
  const previous = new Map<string, Previous>(
    standings.map(({ name, entry, ...standing }) => [
      name,
      { ...standing, entry: { ...entry, dependencies: renamed(entry.dependencies) } },
    ]),
  );
  const ofManifest = renamed(lock?.manifest ?? []);

  const metBefore: MetBefore = (asker, { name, url, package: today }) => {
    const needs = asker === '' ? ofManifest : previous.get(asker)?.entry.dependencies;
    const before = needs?.find((one) => one.name === name && one.url === url)?.package ?? '';
    const { entry, isFirm, isDetached } = previous.get(before) ?? {};
    const wasListed = entry !== undefined && !isLinked(entry) && entry.source !== null;
    return wasListed && (isFirm || isDetached || today === null) ? before : undefined;
  };
  const current = (name: string) => listedAs.get(name) ?? catalogue.find(name)?.pkg.name ?? name;
  return { current, previous, metBefore };
}
