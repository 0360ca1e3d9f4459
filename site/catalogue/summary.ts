import type { Module } from '../../registry/interface.js';
import { currentContents, latestRelease } from '../../registry/lookup.js';
import type { Package } from '../../registry/schema.js';
import { searchRow, type SearchRow } from '../../registry/search.js';
import { keywordsOf, type Catalogue } from './catalogue.js';
import { clip } from './format.js';

/** A package as lists show it. */
export interface PackageSummary {
  name: string;
  description: string;
  version: string | null;
  /** The time of its newest release. */
  released: string | null;
  license: string | null;
  keywords: string[];
  states: string[];
  stars: number;
  dependents: number;
}

/** One entry of the file that the browser searches. */
export type CatalogueRow = SearchRow & PackageSummary;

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

/** A package with no description is at least known by its modules. */
export function blurbOf(pkg: Package): string {
  const modules = currentContents(pkg)?.modules ?? [];
  if (pkg.description || modules.length === 0) return pkg.description ?? '';
  return `Provides ${modules.slice(0, 3).join(', ')}${modules.length > 3 ? ' and more' : ''}`;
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
    states: statesOf(pkg),
    stars: catalogue.stars.get(pkg.name) ?? 0,
    dependents: catalogue.dependents.get(pkg.name)?.length ?? 0,
  };
}

export function catalogueRow(catalogue: Catalogue, pkg: Package, modules: Module[]): CatalogueRow {
  return { ...searchRow(pkg, modules), ...summaryOf(catalogue, pkg) };
}
