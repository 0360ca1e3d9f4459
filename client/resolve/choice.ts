import { inRange, parseRange } from '../../registry/ranges.js';
import type { Contents, Dependency } from '../../registry/schema.js';
import { parseVersion, type Version } from '../../registry/versions.js';
import {
  isLinked,
  type LockEntry,
  type PinnedEntry,
  type LockedDependency,
} from '../project/lock.js';
import type { FetchTarget } from '../trust.js';

/** One thing that could be installed under a name. */
export interface Choice {
  entry: LockEntry;
  version: Version | null;
  /** What the lock has, and so what to keep if possible. */
  isKept?: boolean;
  /** Set until its files have been fetched; until then it has no dependencies. */
  read?: () => Promise<LockEntry>;
}

/** Where a package comes from, and what there is to choose. */
export interface PackageOrigin {
  choices: Choice[];
  /** Releases that only a lock could choose. */
  withdrawn: Choice[];
  /** The project names this branch, archive or folder itself, which overrules others' ranges. */
  isOverride?: boolean;
  /** Where other refs can be fetched; null if it has no repository. */
  repository:
    (Pick<PinnedEntry, 'source' | 'url' | 'repositoryId'> & { target: FetchTarget }) | null;
  /** Why it has no choices, if not for lack of releases. */
  whyEmpty?: string;
}

export function choiceOf(entry: LockEntry, extra: Partial<Choice> = {}): Choice {
  return { entry, version: parseVersion(entry.version ?? ''), ...extra };
}

export const isRelease = (entry: LockEntry) =>
  !isLinked(entry) && entry.ref === undefined && entry.version !== null;

export function matchesRef(entry: LockEntry, ref: string): boolean {
  if (isLinked(entry)) return false;
  if (/^[0-9a-f]{7,}$/.test(ref) && entry.commit?.startsWith(ref)) return true;
  if (entry.ref !== undefined) return entry.ref === ref;
  return ref.replace(/^(refs\/tags\/)?v?/, '') === entry.version;
}

/**
 * Whether a choice meets a requirement. `*` takes no pre-release, unless the project has asked
 * for one of that package: a manifest that names no version should not stand in its way.
 */
export function meets(
  { range, ref }: Pick<LockedDependency, 'range' | 'ref'>,
  isPrereleaseAsked = false,
) {
  const parsed = parseRange(range ?? '*') ?? [[]];
  const isAny = parsed.some((comparisons) => comparisons.length === 0);
  return ({ entry, version }: Choice): boolean => {
    if (ref !== undefined) return matchesRef(entry, ref);
    if (isAny && (isPrereleaseAsked || !isRelease(entry))) return true;
    return version !== null && inRange(version, parsed);
  };
}

export function describeConstraint({
  range,
  ref,
}: Pick<LockedDependency, 'range' | 'ref'>): string {
  return ref === undefined ? (range ?? '*') : `at ${ref}`;
}

/** What must be installed for these contents to work. Only the project's own get `withDev`. */
export function lockedDependenciesOf(
  { dependencies }: Contents,
  providerOf: (dependency: Dependency) => string | null,
  withDev = false,
): LockedDependency[] {
  return dependencies
    .filter(({ dev, platform }) => !platform && (withDev || !dev))
    .map((dependency) => {
      const { name, range, url, ref } = dependency;
      return {
        name,
        range,
        package: providerOf(dependency),
        ...(url && { url }),
        ...(ref && { ref }),
      };
    });
}
