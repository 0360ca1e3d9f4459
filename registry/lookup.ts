import type { Contents, Package, Release } from './schema.js';

/** Packages by name and by former name. */
export function packagesByName(packages: readonly Package[]): Map<string, Package> {
  return new Map([
    ...packages.flatMap((pkg) => pkg.formerNames.map((name) => [name, pkg] as const)),
    ...packages.map((pkg) => [pkg.name, pkg] as const),
  ]);
}

export function latestRelease(pkg: Package): Release | undefined {
  return pkg.versions.find((release) => release.version === pkg.latest);
}

/** What a package offers today: its latest release, else its default branch. */
export function currentContents(pkg: Package): Contents | undefined {
  return latestRelease(pkg) ?? pkg.unreleased;
}

/** The id that a release is held to: its commit, or an archive's tree. */
export function pinOf(release: { commit: string | null; tree: string }): string {
  return release.commit ?? release.tree;
}

/** The content files that a package names. */
export function contentIdsOf(pkg: Package): string[] {
  const interfaces = [pkg.unreleased, ...pkg.versions].map((contents) => contents?.interface);
  const metadata = pkg.versions.map(({ mirror }) => mirror?.native?.metadata);
  const notes = pkg.versions.map((release) => release.notes?.id);
  return [pkg.readme, pkg.api, ...interfaces, ...metadata, ...notes].filter(
    (id) => typeof id === 'string',
  );
}

export function hasBadManifest({ faults = [] }: Contents): boolean {
  return faults.some(({ code }) => code === 'bad-manifest');
}
