import { ecosystems } from '../../ecosystems/index.js';
import type { Config } from '../../registry/config.js';
import { currentContents, packagesByName } from '../../registry/lookup.js';
import { groupBy } from '../../registry/maps.js';
import type { Dependency, Index, Package, Problem, Release } from '../../registry/schema.js';
import type { Status } from '../../registry/status.js';
import { compareText } from '../../registry/versions.js';
import { clip } from './format.js';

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
  /** Empty unless there are several, since only then is an ecosystem worth showing. */
  byEcosystem: Map<string, Package[]>;
  byRepository: Map<string, Package[]>;
  dependents: Map<string, Package[]>;
  problems: Map<string, Problem[]>;
  stars: Map<string, number>;
  /** The listed packages' releases that are not withdrawn, newest first. */
  releases: DatedRelease[];
}

/** What the index calls a package that is in no ecosystem. */
const GENERIC = 'generic';
const TITLES = new Map(ecosystems.map(({ id, title }) => [id, title])).set(GENERIC, 'Other');

/** An index from a later version may name an ecosystem that this one does not know. */
export const ecosystemTitle = (id: string) => TITLES.get(id) ?? clip(id, 40);

const MAX_KEYWORDS = 30;

export function keywordsOf(pkg: Package): string[] {
  const words = pkg.keywords.map((word) => word.trim().toLowerCase());
  return [...new Set(words)].filter((word) => word && word.length <= 100).slice(0, MAX_KEYWORDS);
}

export const isRequired = ({ dev, optional }: Dependency) => !dev && !optional;

function requiredPackages(pkg: Package): string[] {
  const dependencies = currentContents(pkg)?.dependencies ?? [];
  return dependencies.flatMap((needed) =>
    needed.package && isRequired(needed) ? needed.package : [],
  );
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
  const byEcosystem = groupBy(listed, ({ ecosystem }) => (ecosystem ? [ecosystem] : []));
  const hasSeveral = [...byEcosystem.keys()].filter((id) => id !== GENERIC).length > 1;
  return {
    index,
    config,
    status,
    url,
    listed,
    byName: packagesByName(index.packages),
    byKeyword: groupBy(listed, keywordsOf),
    byEcosystem: hasSeveral ? byEcosystem : new Map<string, Package[]>(),
    byRepository: groupBy(listed, ({ repository }) => (repository ? [repository.url] : [])),
    dependents: groupBy(listed, requiredPackages),
    problems: groupBy(index.problems, (problem) => [problem.package]),
    stars: new Map(status.stars),
    releases: releases.sort((a, b) => b.time - a.time),
  };
}
