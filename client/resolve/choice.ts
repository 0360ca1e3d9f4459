import { hasBadManifest } from '../../registry/lookup.js';
import { inRange, parseRange } from '../../registry/ranges.js';
import type { Contents, Dependency } from '../../registry/schema.js';
import { compareVersions, parseVersion, type Version } from '../../registry/versions.js';
import {
  identityOf,
  isLinked,
  type LockEntry,
  type PinnedEntry,
  type LockDependency,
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
    | (Pick<PinnedEntry, 'source' | 'url' | 'repositoryId' | 'directory'> & { target: FetchTarget })
    | null;
  /** Why it has no choices, if not for lack of releases. */
  whyEmpty?: string;
}

/** What the lock has for a name, and whether this run may move it. */
export interface PreviousChoice {
  entry: LockEntry;
  isKept: boolean;
  /** Even an update keeps this pin for its version, since no operator has accepted another. */
  keepsPin?: boolean;
  /** No source has this package under this name any more, so it can only stay as it is. */
  isDetached?: boolean;
}

export function choiceOf(entry: LockEntry, extra: Partial<Choice> = {}): Choice {
  return { entry, version: parseVersion(entry.version ?? ''), ...extra };
}

export const isRelease = (entry: LockEntry) =>
  !isLinked(entry) && entry.ref === undefined && entry.version !== null;

export const isPrerelease = ({ version }: Choice) => Boolean(version?.prerelease.length);

export function matchesRef(entry: LockEntry, ref: string): boolean {
  if (isLinked(entry)) return false;
  if (/^[0-9a-f]{7,}$/.test(ref) && entry.commit?.startsWith(ref)) return true;
  if (entry.ref !== undefined) return entry.ref === ref;
  const tag = ref.replace(/^refs\/tags\//, '');
  return tag === entry.tag || tag.replace(/^v/, '') === entry.version;
}

/**
 * Whether a choice meets a requirement. `*` takes no pre-release, unless the project has asked
 * for one of that package: a manifest that names no version should not stand in its way.
 */
export function meets(
  { range, ref }: Pick<LockDependency, 'range' | 'ref'>,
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

export function describeConstraint({ range, ref }: Pick<LockDependency, 'range' | 'ref'>): string {
  return ref === undefined ? (range ?? '*') : `at ${ref}`;
}

/** What must be installed for these contents to work. Only the project's own get `withDev`. */
export function lockDependencies(
  { dependencies }: Contents,
  providerOf: (dependency: Dependency) => string | null,
  withDev = false,
): LockDependency[] {
  return dependencies
    .filter(({ dev, platform, optional }) => !platform && !optional && (withDev || !dev))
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

export const highestFirst = (a: Choice, b: Choice) =>
  compareVersions(b.entry.version ?? '0', a.entry.version ?? '0');

/**
 * Adds the locked release to what is on offer. With `isKept` or `keepsPin`, its pin replaces the
 * source's for that version. Otherwise it comes last, so that a withdrawal never fails an update.
 */
export function withLocked(offered: Choice[], previous: PreviousChoice | undefined): Choice[] {
  if (!previous || !isRelease(previous.entry)) return offered;
  const { entry, isKept, keepsPin } = previous;
  const sameVersion = offered.find((choice) => choice.entry.version === entry.version);
  if (!isKept && !sameVersion) return [...offered, choiceOf(entry)];
  if (!isKept && !keepsPin) return offered;
  const same =
    sameVersion && identityOf(sameVersion.entry) === identityOf(entry) ? sameVersion.entry : entry;
  const others = offered.filter((choice) => choice !== sameVersion);
  return [...others, choiceOf(same, { isKept })].sort(highestFirst);
}

export const unknownDependenciesWarning = (who: string, { manifest }: Contents) =>
  `the dependencies of ${who} are unknown, or known only in part. Look in its ${manifest ?? 'files'}, and install what it needs yourself.`;

export const hasUnknownDependencies = (contents: Contents) =>
  contents.dependenciesUnknown === true || hasBadManifest(contents);
