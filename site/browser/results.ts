import { getOrMake } from '../../registry/maps.js';
import { createSearch, matchedNames, type SearchRow } from '../../registry/search.js';
import { compareText } from '../../registry/versions.js';
import type { Card, Summary } from '../components/package-card.js';

export type CatalogueRow = SearchRow & Summary;

/** What the address holds. An empty value is no constraint. */
export interface Filters {
  q: string;
  sort: string;
  keyword: string;
  license: string;
}

export interface Question extends Filters {
  /** How many cards to give. */
  most: number;
}

export type Facet = [value: string, packages: number][];

export interface Answer {
  total: number;
  cards: Card[];
  keywords: Facet;
  licenses: Facet;
}

const ORDERS = new Map<string, (a: Summary, b: Summary) => number>([
  ['name', (a, b) => compareText(a.name, b.name)],
  ['newest', (a, b) => compareText(b.released ?? '', a.released ?? '')],
  ['stars', (a, b) => b.stars - a.stars],
  ['dependents', (a, b) => b.dependents - a.dependents],
]);

const FACET_SIZE = 60;

/** A package under `MIT OR ISC` can be had under either. */
const licensesOf = ({ license }: Summary) =>
  license && !/ AND /.test(license) ? license.replace(/^\((.*)\)$/, '$1').split(' OR ') : [license];

/** The commonest values. `mit` and `MIT` count as one. */
function facet(rows: Summary[], valuesOf: (row: Summary) => (string | null)[]): Facet {
  const spellings = new Map<string, number>();
  for (const row of rows) {
    for (const value of valuesOf(row))
      if (value) spellings.set(value, (spellings.get(value) ?? 0) + 1);
  }
  const tallies = new Map<string, Facet[number]>();
  for (const [value, packages] of spellings)
    getOrMake(tallies, value.toLowerCase(), (): Facet[number] => [value, 0])[1] += packages;
  return [...tallies.values()]
    .sort((a, b) => b[1] - a[1] || compareText(a[0], b[0]))
    .slice(0, FACET_SIZE);
}

export function createAnswerer(rows: CatalogueRow[]): (question: Question) => Answer {
  const search = createSearch(rows);
  return ({ q, sort, keyword, license, most }) => {
    const hasKeyword = (row: Summary) => !keyword || row.keywords.includes(keyword.toLowerCase());
    const hasLicense = (row: Summary) =>
      !license ||
      [row.license, ...licensesOf(row)].some((one) => one?.toLowerCase() === license.toLowerCase());
    const found = search(q);
    const kept = found.filter((row) => hasKeyword(row) && hasLicense(row));
    const order = ORDERS.get(sort);
    if (order) kept.sort(order);
    return {
      total: kept.length,
      cards: kept.slice(0, most).map((row) => {
        const { exports, modules, ...card } = row;
        return { ...card, matches: matchedNames(row, q).slice(0, 4) };
      }),
      keywords: facet(found.filter(hasLicense), (row) => row.keywords),
      licenses: facet(found.filter(hasKeyword), licensesOf),
    };
  };
}
