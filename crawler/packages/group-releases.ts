import { ecosystemOf } from '../../ecosystems/index.js';
import type { Package, Release } from '../../registry/schema.js';
import { compareText, compareVersions } from '../../registry/versions.js';
import { mergedPackages } from './merged-packages.js';
import { nameIn } from './labels.js';
import type { PlacedTag, Placement } from './placed-tags.js';

export interface PlacedRelease extends Placement {
  tag: string;
  target: string;
  date: string | null;
}

/** Where a package is and what it calls itself, at one version. */
export type PackagePlace = Pick<Placement, 'version' | 'directory' | 'manifest' | 'declaredName'>;

/** The releases that are one package. */
export interface ReleaseGroup {
  previous: Package | null;
  /** It has the repository's name. */
  isMain: boolean;
  /** Those that `previous` does not have. */
  added: PlacedRelease[];
  /** At its highest version. A manifest that is broken there does not take its name away. */
  current: PackagePlace | undefined;
}

/** A name that is a URL, as Go's are, says where a package is rather than which it is. */
export function ownName({ declaredName, manifest }: PackagePlace): string | undefined {
  if (ecosystemOf(manifest)?.workspaces?.hasGroups) return declaredName;
  return /^[^/@]+\.[a-z]{2,}\//i.test(declaredName ?? '') ? undefined : declaredName;
}

function keyOf(place: PackagePlace): string | undefined {
  const name = ownName(place)?.toLowerCase();
  return name && `${ecosystemOf(place.manifest)?.id ?? ''} ${name}`;
}

const placeOf = ({ version, directory = '', manifest, declaredName }: Release): PackagePlace => ({
  version,
  directory,
  manifest,
  declaredName,
});

function groupOf(previous: Package): ReleaseGroup {
  const [highest] = previous.versions;
  const named = previous.versions.find(({ declaredName }) => declaredName !== undefined);
  const current = highest && {
    ...placeOf(named ?? highest),
    version: highest.version,
    directory: highest.directory ?? '',
  };
  return { previous, isMain: !previous.member, added: [], current };
}

/** Whether the group's package is in another folder of the release's commit, so that these are two. */
function isBeside({ current }: ReleaseGroup, { siblings = [], directory }: PlacedRelease): boolean {
  const name = current && ownName(current);
  return (
    name !== undefined &&
    siblings.some((one) => one.directory !== directory && nameIn(one) === name)
  );
}

/** A new name in an old folder is a rename, unless the numbering starts again. */
function continuesInFolder(group: ReleaseGroup, release: PlacedRelease): boolean {
  const { current } = group;
  if (current?.directory !== release.directory || isBeside(group, release)) return false;
  return (
    !ownName(current) || !ownName(release) || compareVersions(release.version, current.version) > 0
  );
}

/**
 * Sorts placed tags into the repository's packages, oldest first. A package is known by its declared
 * name or else by its folder, so it can move or be renamed and keep its history.
 */
export function groupReleases(
  known: Package[],
  placed: Map<string, PlacedTag>,
  hasRepositoryName: (place: PackagePlace) => boolean,
): ReleaseGroup[] {
  const groups = known.map(groupOf);
  if (placed.size === 0) return groups;

  const byTag = new Map<string, ReleaseGroup>();
  const byAnyName = new Map<string | undefined, ReleaseGroup>();
  for (const group of groups) {
    for (const release of group.previous?.versions ?? []) {
      byTag.set(`${release.tag ?? ''} ${release.directory ?? ''}`, group);
      byAnyName.set(keyOf(placeOf(release)), group);
    }
  }
  for (const group of groups) if (group.current) byAnyName.set(keyOf(group.current), group);

  const releases = [...placed]
    .flatMap(([tag, { target, date, releases: all }]) =>
      all.map((one): PlacedRelease => ({ ...one, tag, target, date })),
    )
    .sort(
      (a, b) =>
        compareText(a.date ?? '', b.date ?? '') ||
        compareVersions(a.version, b.version) ||
        compareText(a.tag, b.tag),
    );
  const merged = mergedPackages(
    [
      ...known.flatMap(({ versions }) =>
        versions.map((one) => ({ ...placeOf(one), date: one.date, isMain: false })),
      ),
      ...releases,
    ].map((one) => ({
      key: keyOf(one),
      date: one.date ?? '',
      isAtRoot: one.directory === '',
      isMain: hasRepositoryName(one) || (one.isMain === true && one.directory !== ''),
    })),
  );
  const isMerged = (release: PlacedRelease) => merged.has(keyOf(release));

  function find(release: PlacedRelease): ReleaseGroup | undefined {
    const main = groups.find(({ isMain }) => isMain);
    const listed = byTag.get(`${release.tag} ${release.directory}`);
    if (listed) return listed;
    const key = keyOf(release);
    const named = key === undefined ? undefined : byAnyName.get(key);
    if (release.directory === '') return isMerged(release) ? named : (main ?? named);
    if (named?.current && (keyOf(named.current) === key || !isBeside(named, release))) return named;
    const inFolder = groups.find((group) => continuesInFolder(group, release));
    if (inFolder || !main) return inFolder;
    // A successor beside the old main package would have no name if it did not carry that one on.
    const continuesMain =
      release.isMain && (!isBeside(main, release) || hasRepositoryName(release));
    return continuesMain ? main : undefined;
  }

  for (const release of releases) {
    const group = find(release) ?? { previous: null, isMain: false, added: [], current: undefined };
    if (!groups.includes(group)) groups.push(group);
    if ((release.isMain || release.directory === '') && !isMerged(release))
      group.isMain ||= !groups.some(({ isMain }) => isMain);
    group.added.push(release);
    byAnyName.set(keyOf(release), group);
    const { current } = group;
    if (current && compareVersions(release.version, current.version) <= 0) continue;
    const { version, directory } = release;
    group.current =
      release.declaredName === undefined && current ? { ...current, version, directory } : release;
  }
  return groups;
}
