// The ranking of both the catalogue and `tagshelf search`. It runs in browsers: no Node imports.
import { distance } from 'fastest-levenshtein';
import MiniSearch, { type Query, type SearchOptions } from 'minisearch';
import type { Module } from './interface.js';
import { latestRelease } from './lookup.js';
import type { Package } from './schema.js';
import { compareText } from './versions.js';

/** What a package can be found by. */
export interface SearchRow {
  name: string;
  formerNames: string[];
  description: string;
  keywords: string[];
  modules: string[];
  exports: string[];
  /** Archived or deprecated, and so ranked below an equally good match. */
  retired: boolean;
}

/** `modules` is the interface of its latest release, where that is at hand. */
export function searchRow(pkg: Package, modules: readonly Module[] = []): SearchRow {
  const contents = latestRelease(pkg) ?? pkg.unreleased;
  const declared = contents?.declaredName ?? pkg.name;
  return {
    name: pkg.name,
    formerNames: declared === pkg.name ? pkg.formerNames : [...pkg.formerNames, declared],
    description: pkg.description ?? '',
    keywords: pkg.keywords,
    modules: contents?.modules ?? [],
    exports: [...new Set(modules.flatMap((module) => module.exports))],
    retired: pkg.status === 'archived' || pkg.deprecated !== undefined,
  };
}

const BOOSTS = { name: 8, formerNames: 4, keywords: 3, modules: 2, description: 1.5, exports: 1 };
type Field = keyof typeof BOOSTS;

const fold = (text: string) => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
const partsOf = (word: string) => word.match(/[\p{L}\p{N}]+/gu) ?? [];

/** Words keep their punctuation, since `call/cc`, `c++` and `null?` are names. */
function wordsOf(text: string): string[] {
  return fold(text)
    .split(/[\s(),;"`]+/)
    .map((word) => word.replace(/(?<=[\p{L}\p{N}])[.:]$/u, ''))
    .filter(Boolean);
}

/** Each word whole and in parts, once, so that repeating a word earns nothing. */
function termsOf(text: string): string[] {
  const terms = new Set<string>();
  for (const word of wordsOf(text)) {
    terms.add(word);
    for (const part of partsOf(word)) terms.add(part);
  }
  return [...terms];
}

/** `(srfi 1)`, `srfi/1` and `srfi-1` are one name. */
const spelling = (text: string) => wordsOf(text).join('-').replaceAll('/', '-');

/** The modules and exports of a row that a query names or begins, the exact ones first. */
export function matchedNames(row: SearchRow, query: string): string[] {
  const wanted = [spelling(query), ...wordsOf(query).map(spelling)].filter(Boolean);
  const names = [...new Set([...row.exports, ...row.modules])].filter((name) => name !== row.name);
  const spelt = names.map((name) => ({ name, text: spelling(name) }));
  const exact = spelt.filter(({ text }) => wanted.includes(text));
  const begun = spelt.filter(({ text }) => wanted.some((w) => w.length > 2 && text.startsWith(w)));
  return [...new Set([...exact, ...begun])].map(({ name }) => name);
}

const NAMES = { fields: ['name'] };
const EXACT_NAME = 5;
const MAX_WORDS = 8;
const FEW_RESULTS = 5;

/** Edits to forgive. Two letters swapped count as two; a number is never a typo for another. */
function slips(term: string): number {
  if (term.length < 3 || /\d/.test(term) || term.length > 40) return 0;
  return term.length < 4 ? 1 : 2;
}

/**
 * Gives a function from a query to the rows that match all its words, best first: the exact name,
 * a former name, an exact module or export, then by relevance. An empty query gives every row.
 */
export function createSearch<Row extends SearchRow>(
  rows: readonly Row[],
): (query: string) => Row[] {
  const engine = new MiniSearch<{ id: number; row: Row }>({
    fields: Object.keys(BOOSTS),
    extractField: ({ id, row }, field) =>
      field === 'id' ? id : [row[field as Field]].flat().join(' '),
    tokenize: termsOf,
    processTerm: (term) => term,
    searchOptions: { boost: BOOSTS, tokenize: (term) => [term] },
  });
  engine.addAll(rows.map((row, id) => ({ id, row })));
  const exactly = new Map<string, Map<number, number>>();
  rows.forEach((row, id) => {
    [row.exports, row.modules, row.formerNames, [row.name]].forEach((names, tier) => {
      for (const text of names.map(spelling)) {
        exactly.set(text, (exactly.get(text) ?? new Map<number, number>()).set(id, tier + 1));
      }
    });
  });

  function scores(words: string[], options: SearchOptions): Map<number, number> {
    const queries = words.map((word): Query => {
      // The start of one or two letters fits most of a large registry, so only names get it.
      const start: Query = { queries: [word], prefix: true, ...(word.length < 3 && NAMES) };
      const parts = partsOf(word);
      const pieces: Query[] = parts.length > 1 ? [{ combineWith: 'AND', queries: parts }] : [];
      return { combineWith: 'OR', queries: [{ queries: [word], ...options }, start, ...pieces] };
    });
    const hits = engine.search({ combineWith: 'AND', queries });
    return new Map(hits.map(({ id, score }) => [id as number, score]));
  }

  return (query) => {
    const words = wordsOf(query).slice(0, MAX_WORDS);
    if (words.length === 0) return query.trim() ? [] : [...rows];
    const tiers = exactly.get(spelling(query)) ?? new Map<number, number>();
    const typed = query.trim().toLowerCase();
    const sure = scores(words, {});
    // With a match in hand, only a single slip is worth a guess.
    const most = sure.size + tiers.size > 0 ? 1 : 2;
    const fuzzy = (term: string) => Math.min(most, slips(term)) || false;
    const guessed = sure.size < FEW_RESULTS ? scores(words, { fuzzy }) : sure;
    const ranked = [...new Set([...tiers.keys(), ...guessed.keys()])].flatMap((id) => {
      const row = rows[id];
      if (!row) return [];
      const guess = () => (distance(row.name, typed) <= slips(typed) ? -1 : -2);
      const tier = row.name === typed ? EXACT_NAME : (tiers.get(id) ?? (sure.has(id) ? 0 : guess()));
      return { row, tier, score: (guessed.get(id) ?? 0) * (row.retired ? 0.5 : 1) };
    });
    return ranked
      .sort((a, b) => b.tier - a.tier || b.score - a.score || compareText(a.row.name, b.row.name))
      .map(({ row }) => row);
  };
}
