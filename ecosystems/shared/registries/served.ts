import { satisfies } from '../../../registry/ranges.js';
import { isPrerelease } from '../../../registry/versions.js';
import type { NativeRegistry, ServedRelease } from '../../native-registry.js';

/** A text as one word of a shell's line. */
export const shellWord = (text: string) =>
  /^[\w@%+:,./-][\w@%+=:,./~-]*$/.test(text) ? text : `'${text.replaceAll("'", String.raw`'\''`)}'`;

/** What users call the registry in their settings: `acme` for `https://acme.github.io/`. */
export function registryName(url: string): string {
  const { hostname, pathname } = new URL(url);
  const words = (hostname.replace(/\.github\.io$/, '') + pathname).toLowerCase().match(/[a-z\d]+/g);
  // Cargo wants a letter first.
  return (words ?? []).join('-').replace(/^(?![a-z])/, 'site-');
}

export const withoutWithdrawn = (releases: ServedRelease[]) =>
  releases.filter(({ release }) => !release.withdrawn);

/** Of a name's releases, the one to offer first. */
export function latestServed(releases: ServedRelease[]): ServedRelease | undefined {
  const standing = withoutWithdrawn(releases);
  return standing.find(({ release }) => !isPrerelease(release.version)) ?? standing[0];
}

/** A dependency that comes from this registry. A null range takes any version. */
export interface SiblingRequirement {
  name: string;
  range: string | null;
}

export function findServed({ packages }: NativeRegistry, { name, range }: SiblingRequirement) {
  return withoutWithdrawn(packages.get(name) ?? []).find(
    ({ release }) => range === null || satisfies(release.version, range),
  );
}

/** A release and all that it brings from this registry; null if one of them is not served. */
export function withSiblings(
  start: ServedRelease,
  registry: NativeRegistry,
  siblingsOf: (served: ServedRelease) => SiblingRequirement[],
): ServedRelease[] | null {
  const all = new Set([start]);
  for (const served of all) {
    for (const requirement of siblingsOf(served)) {
      const sibling = findServed(registry, requirement);
      if (!sibling) return null;
      all.add(sibling);
    }
  }
  return [...all];
}
