import {
  isLinked,
  sourceOf,
  type Lockfile,
  type LockEntry,
  type PinnedEntry,
  type LockDependency,
} from '../project/lock.js';
import type { Session } from '../session.js';
import type { MergedIndex } from '../sources/merged-index.js';
import type { DependencySpec } from '../spec.js';
import type { PreviousChoice } from './choice.js';

export interface InstallRequest {
  /** What `tagshelf.json` is to ask for. */
  specs: Map<string, DependencySpec>;
  /** Packages that may leave their locked version even though it would do. */
  unlocked: Set<string>;
}

/** The package that met a dependency in the lock, if it still should. The project's name is `''`. */
export type LockedProvider = (dependent: string, dependency: LockDependency) => string | undefined;

export const otherRepositoryWarning = (name: string) =>
  `${name} is now another repository than the lock has. If you trust it, run "tagshelf update --refresh ${name}".`;

/**
 * What the lock knows, under today's names. A source that was crawled into an empty cache has no
 * history, so the lock stands in for it: a locked package takes another repository, or another
 * commit for its version, only when it is named with `refresh`.
 */
export function recallLock(
  session: Session,
  index: MergedIndex,
  lock: Lockfile | null,
  { specs, unlocked }: InstallRequest,
) {
  const locked = lock?.packages ?? new Map<string, LockEntry>();

  function recallEntry(
    given: string,
    entry: PinnedEntry,
  ): Omit<PreviousChoice, 'entry'> & { name: string } {
    const listed = index.findLocked(given, entry);
    const own = listed?.isOtherRepository ? undefined : listed;
    const name = own?.pkg.name ?? given;
    const isKept = !unlocked.has(given) && !unlocked.has(name);
    const isAccepted = !isKept && session.refresh === true;
    const keepsPin = own?.source.isCrawled === true && !isAccepted;
    const detached = (why: string | undefined) => {
      if (why) session.warn(why);
      return { name: given, isKept, isDetached: true };
    };
    if (!own) {
      if (!index.find(given)) return detached(undefined);
      if (isAccepted) return { name: index.get(given).pkg.name, isKept };
      return detached(otherRepositoryWarning(given));
    }
    const isTaken =
      index.find(name)?.pkg !== own.pkg ||
      locked.has(name) ||
      (specs.get(name)?.kind ?? 'listed') !== 'listed';
    if (name === given || !isTaken) return { name, isKept, keepsPin };
    return detached(
      `${given} has been renamed to ${name}, which is another package here, so it stays as it is.`,
    );
  }

  const recalled = [...locked].map(([given, entry]) => {
    const isListed = !isLinked(entry) && entry.source !== null;
    const state = isListed
      ? recallEntry(given, entry)
      : { name: given, isKept: !unlocked.has(given) };
    return { given, entry, isListed, ...state };
  });
  const listedAs = new Map(
    recalled.flatMap((one) => (one.isListed ? [[one.given, one.name]] : [])),
  );
  const renamed = (dependencies: LockDependency[]) =>
    dependencies.map((one) => ({
      ...one,
      package: listedAs.get(one.package ?? '') ?? one.package,
    }));
  const previous = new Map<string, PreviousChoice>(
    recalled.map(({ name, entry, ...state }) => [
      name,
      { ...state, entry: { ...entry, dependencies: renamed(entry.dependencies) } },
    ]),
  );
  const ofManifest = renamed(lock?.manifest ?? []);

  const lockedProvider: LockedProvider = (dependent, { name, url, package: today }) => {
    const dependencies =
      dependent === '' ? ofManifest : previous.get(dependent)?.entry.dependencies;
    const before = dependencies?.find((one) => one.name === name && one.url === url)?.package ?? '';
    const { entry, keepsPin, isDetached } = previous.get(before) ?? {};
    const wasListed = entry !== undefined && sourceOf(entry) !== null;
    return wasListed && (keepsPin || isDetached || today === null) ? before : undefined;
  };
  const current = (name: string) =>
    listedAs.get(name) ?? index.lookUp(name.toLowerCase())?.pkg.name ?? name;
  return { current, previous, lockedProvider };
}
