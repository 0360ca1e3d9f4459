import type { Release } from '../../registry/schema.js';
import { compareVersions } from '../../registry/versions.js';
import {
  identityOf,
  isLinked,
  type LockEntry,
  type PinnedEntry,
  type LockedDependency,
} from '../project/lock.js';
import { damageOf, type IndexEntry } from '../sources/merged-index.js';
import { choiceOf, isRelease, type Choice, type PackageOrigin } from './choice.js';
import type { PreviousChoice } from './recall-lock.js';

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

/** The releases that a source lists for a package. */
export function listedOrigin(
  { pkg, source }: IndexEntry,
  previous: PreviousChoice | undefined,
  repositoryId: string | undefined,
  dependenciesOf: (release: Release) => LockedDependency[],
): Omit<PackageOrigin, 'repository'> {
  const entryOf = (release: Release): PinnedEntry[] => {
    const { version, commit, tree } = release;
    const url = commit === null ? release.archive : pkg.repository?.url;
    const dependencies = dependenciesOf(release);
    return url
      ? [{ version, source: source.id, url, repositoryId, commit, tree, dependencies }]
      : [];
  };
  const choicesOf = (releases: Release[]) =>
    releases
      .flatMap(entryOf)
      .map((entry) => choiceOf(entry))
      .sort(highestFirst);
  const isOffered = (release: Release) => !release.withdrawn && pkg.status !== 'missing';
  // A lock entry from a URL or a folder says nothing of the source's package of that name.
  const wasListed = previous && !isLinked(previous.entry) && previous.entry.source !== null;
  return {
    choices: withLocked(
      choicesOf(pkg.versions.filter(isOffered)),
      wasListed ? previous : undefined,
    ),
    withdrawn: choicesOf(pkg.versions.filter((release) => !isOffered(release))),
    ...(pkg.status === 'missing' && {
      whyEmpty: damageOf({ pkg, source }) ?? 'its repository is gone',
    }),
  };
}
