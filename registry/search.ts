// The ranking of both the catalogue and `tagshelf search`. It runs in browsers: no Node imports.
import { distance } from 'fastest-levenshtein';
import type { Module } from './interface.js';
import { currentContents } from './lookup.js';
import { append } from './maps.js';
import type { Package } from './schema.js';
import { createScorer, maxTypos, wordsOf, type WeightedFields } from './search-terms.js';
import { repositoryName } from './urls.js';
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

/** `modules` is the interface of its latest release, if that is available. */
export function searchRow(pkg: Package, modules: readonly Module[] = []): SearchRow {
  const contents = currentContents(pkg);
  const repository = pkg.member && pkg.repository ? repositoryName(pkg.repository.url) : undefined;
  const otherNames = [contents?.declaredName, repository].flatMap((name) => name ?? []);
  return {
    name: pkg.name,
    formerNames: [...pkg.formerNames, ...otherNames.filter((name) => name !== pkg.name)],
    description: pkg.description ?? '',
    keywords: pkg.keywords,
    modules: contents?.modules ?? [],
    exports: [...new Set(modules.flatMap((module) => module.exports))],
    retired: pkg.status === 'archived' || pkg.deprecated !== undefined,
  };
}

const WEIGHTS = { name: 16, 'other name': 8, keyword: 6, module: 4, description: 3, export: 2 };

const fieldsOf = (row: SearchRow): WeightedFields => [
  [row.name, WEIGHTS.name],
  [row.formerNames.join(' '), WEIGHTS['other name']],
  [row.keywords.join(' '), WEIGHTS.keyword],
  [row.modules.join(' '), WEIGHTS.module],
  [row.description, WEIGHTS.description],
  [row.exports.join(' '), WEIGHTS.export],
];

/** `(srfi 1)`, `srfi/1`, `srfi_1`, `srfi.1` and `srfi-1` are one name. Most are spelt that way already. */
function normalizeName(text: string): string {
  return /^[a-z0-9<>!?*-]+$/.test(text)
    ? text
    : wordsOf(text)
        .join('-')
        .replace(/^@|[/_.]|::/g, (sign) => (sign === '@' ? '' : '-'));
}

/** The modules and exports of a row that a query names, begins or is part of, in that order. */
export function matchedNames(row: SearchRow, query: string): string[] {
  const wanted = [normalizeName(query), ...wordsOf(query).map(normalizeName)].filter(Boolean);
  const names = [...new Set([...row.exports, ...row.modules])].filter((name) => name !== row.name);
  const spelt = names.map((name) => ({ name, text: normalizeName(name) }));
  const exact = spelt.filter(({ text }) => wanted.includes(text));
  const begun = spelt.filter(({ text }) => wanted.some((w) => w.length > 2 && text.startsWith(w)));
  const within = spelt.filter(({ text }) =>
    text.split(/[-<>!?*:]/).some((part) => wanted.includes(part)),
  );
  return [...new Set([...exact, ...begun, ...within])].map(({ name }) => name);
}

const MAX_WORDS = 16;
const FEW_RESULTS = 5;

export interface MatchReason {
  field: keyof typeof WEIGHTS;
  /** The keyword, module, export or other name. */
  text?: string;
  /** It matched only with a typo forgiven. */
  isSimilar?: boolean;
}

const MAX_REASONS = 4;

/** Why a search found a row. The ranking's own scorer decides, so every result has a reason. */
export function matchReasons(row: SearchRow, query: string): MatchReason[] {
  const words = wordsOf(query).slice(0, MAX_WORDS);
  const named = matchedNames(row, query).slice(0, MAX_REASONS);
  const each = (field: MatchReason['field'], texts: string[]) =>
    texts.map((text): MatchReason => ({ field, text }));
  const textOf = ({ field, text }: MatchReason) =>
    text ?? (field === 'name' ? row.name : row.description);
  const isNamed = (reason: MatchReason) =>
    normalizeName(textOf(reason)).replaceAll('-', '') === normalizeName(query).replaceAll('-', '');

  function hits(candidates: MatchReason[], edits: number): MatchReason[] {
    const score = createScorer(candidates.map((one) => [[textOf(one), WEIGHTS[one.field]]]));
    // The parts of a word such as json-read may each be in another field.
    const terms = words.flatMap((word) => [
      word,
      ...word.split(/[^\p{L}\p{N}]+/u).filter((part) => part && part !== word && edits > 0),
    ]);
    const scores = terms.map((term) => score([term], edits));
    return candidates.filter((one, at) => isNamed(one) || scores.some((list) => list[at]));
  }

  if (words.length === 0) return [];
  const about: MatchReason[] = [
    { field: 'name' },
    ...each('other name', row.formerNames),
    ...each('keyword', row.keywords),
    { field: 'description' },
  ];
  const provided = named.map((text): MatchReason => ({
    field: row.exports.includes(text) ? 'export' : 'module',
    text,
  }));
  const reasons = [...hits(about, 0).slice(0, MAX_REASONS), ...provided];
  if (reasons.length > 0) return reasons;
  const all = [...about, ...each('module', row.modules), ...each('export', row.exports)];
  const strict = hits(all, 0);
  const found =
    strict.length > 0 ? strict : hits(all, 2).map((one) => ({ ...one, isSimilar: true }));
  return found.slice(0, MAX_REASONS);
}

/** How a row matches the query as a whole. A higher tier always comes first. */
const TIERS = {
  name: 5,
  spelt: 4,
  formerName: 3,
  module: 2,
  export: 1,
  words: 0,
  misspeltName: -1,
  guess: -2,
};

/** For each normalized name, the rows that have it and as what, a row's highest tier last. */
function exactNames(rows: readonly SearchRow[]): Map<string, [at: number, tier: number][]> {
  const names = new Map<string, [number, number][]>();
  rows.forEach((row, at) => {
    const add = (texts: string[], tier: number) => {
      const entry: [number, number] = [at, tier];
      for (const text of texts.map(normalizeName)) append(names, text, entry);
    };
    add(row.exports, TIERS.export);
    add(row.modules, TIERS.module);
    add(row.formerNames, TIERS.formerName);
    add([row.name], TIERS.spelt);
  });
  return names;
}

/**
 * Returns a function from a query to the rows that match all its words, best first: the exact name,
 * a former name, an exact module or export, then by relevance. An empty query gives every row.
 */
export function createSearch<Row extends SearchRow>(
  rows: readonly Row[],
): (query: string) => Row[] {
  const score = createScorer(rows.map(fieldsOf));
  const names = exactNames(rows);

  return function search(query): Row[] {
    const words = wordsOf(query).slice(0, MAX_WORDS);
    if (words.length === 0) return query.trim() ? [] : [...rows];
    const typed = query.trim().toLowerCase();
    const name = normalizeName(query);
    // "http cache" also names httpcache.
    const joined = names
      .get(name.replaceAll('-', ''))
      ?.filter(([, tier]) => tier >= TIERS.formerName);
    const exact = new Map([...(joined ?? []), ...(names.get(name) ?? [])]);
    const strictScores = score(words, 0);
    const matches = Math.max(exact.size, strictScores.filter(Boolean).length);
    // `srfi1` means `srfi-1`, unless something is really called that.
    const hyphenated = query.replace(/(?<=\p{L})(?=\d)/gu, '-');
    if (matches === 0 && hyphenated !== query && names.has(normalizeName(hyphenated)))
      return search(hyphenated);
    // If anything matches as typed, forgive only one typo.
    const scores = matches < FEW_RESULTS ? score(words, matches > 0 ? 1 : 2) : strictScores;

    function tierOf(row: SearchRow, at: number): number {
      if (row.name === typed) return TIERS.name;
      if (exact.has(at) || strictScores[at]) return exact.get(at) ?? TIERS.words;
      return distance(row.name, typed) <= maxTypos(typed) ? TIERS.misspeltName : TIERS.guess;
    }

    const ranked: { row: Row; tier: number; score: number }[] = [];
    rows.forEach((row, at) => {
      if (!scores[at] && !exact.has(at)) return;
      ranked.push({
        row,
        tier: tierOf(row, at),
        score: (scores[at] ?? 0) * (row.retired ? 0.5 : 1),
      });
    });
    return ranked
      .sort((a, b) => b.tier - a.tier || b.score - a.score || compareText(a.row.name, b.row.name))
      .map(({ row }) => row);
  };
}
