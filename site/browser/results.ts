import { getOrMake } from '../../registry/maps.js';
import { createSearch, matchedNames } from '../../registry/search.js';
import { compareText } from '../../registry/versions.js';
import type { CatalogueRow, PackageSummary } from '../catalogue/summary.js';
import type { PackageCardData } from '../components/package-card.js';

/** What the URL holds. An empty value is no constraint. */
export interface SearchFilters {
  q: string;
  sort: string;
  keyword: string;
  license: string;
}

export interface SearchRequest extends SearchFilters {
  /** How many cards to give. */
  limit: number;
}

export type SearchFacet = [value: string, packages: number][];

export interface SearchResponse {
  total: number;
  cards: PackageCardData[];
  keywords: SearchFacet;
  licenses: SearchFacet;
}

const ORDERS = new Map<string, (a: PackageSummary, b: PackageSummary) => number>([
  ['name', (a, b) => compareText(a.name, b.name)],
  ['newest', (a, b) => compareText(b.released ?? '', a.released ?? '')],
  ['stars', (a, b) => b.stars - a.stars],
  ['dependents', (a, b) => b.dependents - a.dependents],
]);

const FACET_SIZE = 60;

/** A package under `MIT OR ISC` can be had under either. */
const licensesOf = ({ license }: PackageSummary) =>
  license && !/ AND /.test(license) ? license.replace(/^\((.*)\)$/, '$1').split(' OR ') : [license];

/** The commonest values. `mit` and `MIT` count as one. */
function facet(
  rows: PackageSummary[],
  valuesOf: (row: PackageSummary) => (string | null)[],
): SearchFacet {
  const spellings = new Map<string, number>();
  for (const row of rows) {
    for (const value of valuesOf(row))
      if (value) spellings.set(value, (spellings.get(value) ?? 0) + 1);
  }
  const tallies = new Map<string, SearchFacet[number]>();
  for (const [value, packages] of spellings)
    getOrMake(tallies, value.toLowerCase(), (): SearchFacet[number] => [value, 0])[1] += packages;
  return [...tallies.values()]
    .sort((a, b) => b[1] - a[1] || compareText(a[0], b[0]))
    .slice(0, FACET_SIZE);
}

export function createResponder(rows: CatalogueRow[]): (request: SearchRequest) => SearchResponse {
  const search = createSearch(rows);
  return ({ q, sort, keyword, license, limit }) => {
    const hasKeyword = (row: PackageSummary) =>
      !keyword || row.keywords.includes(keyword.toLowerCase());
    const hasLicense = (row: PackageSummary) =>
      !license ||
      [row.license, ...licensesOf(row)].some((one) => one?.toLowerCase() === license.toLowerCase());
    const found = search(q);
    const kept = found.filter((row) => hasKeyword(row) && hasLicense(row));
    const order = ORDERS.get(sort);
    if (order) kept.sort(order);
    return {
      total: kept.length,
      cards: kept.slice(0, limit).map((row) => {
        const { exports, modules, ...card } = row;
        return { ...card, matches: matchedNames(row, q).slice(0, 4) };
      }),
      keywords: facet(found.filter(hasLicense), (row) => row.keywords),
      licenses: facet(found.filter(hasKeyword), licensesOf),
    };
  };
}
