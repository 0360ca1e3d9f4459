import type { Config } from '../../registry/config.js';
import { currentContents, packagesByName } from '../../registry/lookup.js';
import { groupBy } from '../../registry/maps.js';
import type { Index, Package, Problem, Release } from '../../registry/schema.js';
import type { Status } from '../../registry/status.js';
import { compareText } from '../../registry/versions.js';

export interface DatedRelease {
  pkg: Package;
  release: Release;
  time: number;
}

/** The index, with the cross-references that pages need worked out once. */
export interface Catalogue {
  index: Index;
  config: Config;
  status: Status;
  /** Ends in a slash. */
  url: string | undefined;
  /** The packages that lists and search show. */
  listed: Package[];
  byName: Map<string, Package>;
  byKeyword: Map<string, Package[]>;
  dependents: Map<string, Package[]>;
  problems: Map<string, Problem[]>;
  stars: Map<string, number>;
  /** The listed packages' releases that are not withdrawn, newest first. */
  releases: DatedRelease[];
}

const MAX_KEYWORDS = 30;

export function keywordsOf(pkg: Package): string[] {
  const words = pkg.keywords.map((word) => word.trim().toLowerCase());
  return [...new Set(words)].filter((word) => word && word.length <= 100).slice(0, MAX_KEYWORDS);
}

function requiredPackages(pkg: Package): string[] {
  const dependencies = currentContents(pkg)?.dependencies ?? [];
  return dependencies.flatMap((needed) => (needed.package && !needed.dev ? needed.package : []));
}

export function catalogueOf(index: Index, config: Config, status: Status, url?: string): Catalogue {
  const listed = index.packages
    .filter((pkg) => pkg.status !== 'missing')
    .sort((a, b) => compareText(a.name, b.name));
  const releases = listed.flatMap((pkg) =>
    pkg.versions.flatMap((release) =>
      release.date && !release.withdrawn ? { pkg, release, time: Date.parse(release.date) } : [],
    ),
  );
  return {
    index,
    config,
    status,
    url,
    listed,
    byName: packagesByName(index.packages),
    byKeyword: groupBy(listed, keywordsOf),
    dependents: groupBy(listed, requiredPackages),
    problems: groupBy(index.problems, (problem) => [problem.package]),
    stars: new Map(status.stars),
    releases: releases.sort((a, b) => b.time - a.time),
  };
}
