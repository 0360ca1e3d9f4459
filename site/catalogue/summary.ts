import { currentContents, latestRelease } from '../../registry/lookup.js';
import type { Package } from '../../registry/schema.js';
import type { SearchRow } from '../../registry/search.js';
import { ecosystemTitle, keywordsOf, type Catalogue } from './catalogue.js';
import { clip } from './format.js';
import type { ReferenceStart } from './reference-links.js';

/** A package as lists show it. */
export interface PackageSummary {
  name: string;
  description: string;
  version: string | null;
  /** The time of its newest release. */
  released: string | null;
  license: string | null;
  keywords: string[];
  /** Absent unless the registry has several. */
  ecosystem?: { id: string; title: string };
  states: string[];
  stars: number;
  dependents: number;
}

/** One entry of the file that the browser searches. */
export interface CatalogueRow extends SearchRow, PackageSummary {
  /** If its reference has several pages: where each later one begins. */
  pageStarts?: ReferenceStart[];
}

/** The plain words for whatever is unusual about a package. */
export function statesOf(pkg: Package): string[] {
  const latest = latestRelease(pkg);
  const states = {
    missing: pkg.status === 'missing',
    deprecated: pkg.deprecated !== undefined,
    archived: pkg.status === 'archived',
    unreleased: pkg.versions.length === 0,
    withdrawn: pkg.versions.length > 0 && !latest,
    'pre-release': latest?.prerelease,
    'tag moved': latest?.movedTo,
  };
  return Object.entries(states).flatMap(([state, applies]) => (applies ? state : []));
}

/** A package with no description is at least known by its modules, or by its repository. */
export function blurbOf(pkg: Package): string {
  if (pkg.description) return pkg.description;
  const { modules = [], directory } = currentContents(pkg) ?? {};
  if (modules.length > 0)
    return `Provides ${modules.slice(0, 3).join(', ')}${modules.length > 3 ? ' and more' : ''}`;
  const [, repository] = /([^/:]+?)(?:\.git)?\/*$/.exec(pkg.repository?.url ?? '') ?? [];
  return directory && repository ? `Part of ${repository}, in ${directory}/` : '';
}

function shownEcosystem({ byEcosystem }: Catalogue, { ecosystem: id }: Package) {
  return id && byEcosystem.has(id) ? { id, title: ecosystemTitle(id) } : undefined;
}

export function summaryOf(catalogue: Catalogue, pkg: Package): PackageSummary {
  const times = pkg.versions.flatMap(({ date, withdrawn }) =>
    date && !withdrawn ? Date.parse(date) : [],
  );
  return {
    name: pkg.name,
    description: clip(blurbOf(pkg), 300),
    version: pkg.latest,
    released: times.length > 0 ? new Date(Math.max(...times)).toISOString() : null,
    license: pkg.license && clip(pkg.license, 60),
    keywords: keywordsOf(pkg),
    ecosystem: shownEcosystem(catalogue, pkg),
    states: statesOf(pkg),
    stars: catalogue.stars.get(pkg.name) ?? 0,
    dependents: catalogue.dependents.get(pkg.name)?.length ?? 0,
  };
}
