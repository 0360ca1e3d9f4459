import type { Release } from '../../registry/schema.js';
import { compareVersions } from '../../registry/versions.js';
import {
  identityOf,
  isLinked,
  type Locked,
  type Pinned,
  type Requirement,
} from '../project/lock.js';
import { damageOf, type Listed } from '../sources/catalogue.js';
import { choiceOf, isRelease, type Choice, type Origin } from './choice.js';

/** What the lock has for a name, and whether this run may move it. */
export interface Previous {
  entry: Locked;
  isKept: boolean;
  /** Even an update keeps this pin for its version, since no operator has accepted another. */
  isFirm?: boolean;
  /** Whatever the sources have under its name is not this package, so it can only stay. */
  isDetached?: boolean;
}

export const highestFirst = (a: Choice, b: Choice) =>
  compareVersions(b.entry.version ?? '0', a.entry.version ?? '0');

/**
 * Adds the locked release to what is on offer. Kept or firm, its pin beats the source's for that
 * version. Otherwise it is a last resort, so that an update never fails for a release being withdrawn.
 */
export function withLocked(offered: Choice[], previous: Previous | undefined): Choice[] {
  if (!previous || !isRelease(previous.entry)) return offered;
  const { entry, isKept, isFirm } = previous;
  const rival = offered.find((choice) => choice.entry.version === entry.version);
  if (!isKept && !rival) return [...offered, choiceOf(entry)];
  if (!isKept && !isFirm) return offered;
  const same = rival && identityOf(rival.entry) === identityOf(entry) ? rival.entry : entry;
  const others = offered.filter((choice) => choice !== rival);
  return [...others, choiceOf(same, { isKept })].sort(highestFirst);
}

/** The releases that a source lists for a package. */
export function listedOrigin(
  { pkg, source }: Listed,
  previous: Previous | undefined,
  repositoryId: string | undefined,
  needsOf: (release: Release) => Requirement[],
): Omit<Origin, 'repository'> {
  const entryOf = (release: Release): Pinned[] => {
    const { version, commit, tree } = release;
    const url = commit === null ? release.archive : pkg.repository?.url;
    const dependencies = needsOf(release);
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
      lack: damageOf({ pkg, source }) ?? 'its repository is gone',
    }),
  };
}
