import { getOrMake } from '../../../registry/maps.js';
import { createSearch, matchReasons } from '../../../registry/search.js';
import { compareText } from '../../../registry/versions.js';
import { entryPath } from '../../catalogue/reference-links.js';
import type { CatalogueRow, PackageSummary } from '../../catalogue/summary.js';
import type { LinkedReason, PackageCardData } from '../../components/package-card.js';

/** What the URL holds. An empty value is no constraint. */
export interface SearchFilters {
  q: string;
  sort: string;
  keyword: string;
  license: string;
  ecosystem: string;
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
  /** Empty in a registry of one ecosystem. */
  ecosystems: [id: string, title: string, packages: number][];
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

/** Why the row matched, with a link to the entry of each module or export. */
function linkedReasons(row: CatalogueRow, query: string): LinkedReason[] {
  const reasons = matchReasons(row, query);
  return reasons.map((reason) => {
    const { field, text = '' } = reason;
    if (field !== 'export' && field !== 'module') return reason;
    const typed = query.trim().toLowerCase();
    return {
      ...reason,
      path: entryPath(row, field, text, row[`${field}s`].indexOf(text)),
      isExact: field === 'export' && text.toLowerCase() === typed && row.name !== typed,
    };
  });
}

export function createResponder(rows: CatalogueRow[]): (request: SearchRequest) => SearchResponse {
  const search = createSearch(rows);
  const titles = new Map(
    rows.flatMap(({ ecosystem }) => (ecosystem ? [[ecosystem.id, ecosystem.title] as const] : [])),
  );
  return ({ q, sort, keyword, license, ecosystem, limit }) => {
    const hasKeyword = (row: PackageSummary) =>
      !keyword || row.keywords.includes(keyword.toLowerCase());
    const hasLicense = (row: PackageSummary) =>
      !license ||
      [row.license, ...licensesOf(row)].some((one) => one?.toLowerCase() === license.toLowerCase());
    const hasEcosystem = (row: PackageSummary) =>
      !ecosystem || titles.size === 0 || row.ecosystem?.id === ecosystem.toLowerCase();
    const inAnyEcosystem = search(q);
    const found = inAnyEcosystem.filter(hasEcosystem);
    const counts = new Map(
      facet(
        inAnyEcosystem.filter((row) => hasKeyword(row) && hasLicense(row)),
        (row) => [row.ecosystem?.id ?? null],
      ),
    );
    const kept = found.filter((row) => hasKeyword(row) && hasLicense(row));
    const order = ORDERS.get(sort);
    if (order) kept.sort(order);
    return {
      total: kept.length,
      cards: kept.slice(0, limit).map((row) => {
        const { exports, modules, ...card } = row;
        return { ...card, reasons: linkedReasons(row, q) };
      }),
      keywords: facet(found.filter(hasLicense), (row) => row.keywords),
      licenses: facet(found.filter(hasKeyword), licensesOf),
      ecosystems: [...titles].sort().map(([id, title]) => [id, title, counts.get(id) ?? 0]),
    };
  };
}
