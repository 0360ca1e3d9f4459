// How text becomes terms, and terms find rows. It runs in browsers: no Node imports.
import SearchableMap from 'minisearch/SearchableMap';

const fold = (text: string) =>
  (/[^ -~]/.test(text) ? text.normalize('NFKD').replace(/\p{M}/gu, '') : text).toLowerCase();
const partsOf = (word: string) => word.match(/[\p{L}\p{N}]+/gu) ?? [];
const isCompound = (word: string) => /[^\p{L}\p{N}]/u.test(word);

/** Words keep their punctuation, since `call/cc`, `c++` and `null?` are names. */
export function wordsOf(text: string): string[] {
  return fold(text)
    .split(/(?:(?<=[\p{L}\p{N}])[.:])?(?:[\s(),;"`]+|$)/u)
    .filter(Boolean);
}

/** Each word whole and in parts, once, so that repeating a word earns nothing. */
function termsOf(text: string): Set<string> {
  const words = wordsOf(text);
  return new Set([...words, ...partsOf(words.join(' '))]);
}

/** Edits to forgive. Two letters swapped count as two; a number is never a typo for another. */
export function maxTypos(term: string): number {
  if (term.length < 3 || /\d/.test(term) || term.length > 40) return 0;
  return term.length < 4 ? 1 : 2;
}

/** A row's texts, each with its weight as a whole number. */
export type WeightedFields = [text: string, weight: number][];

/** A posting is `row * WEIGHT_RANGE + weight`, which keeps a million of them small. */
const WEIGHT_RANGE = 64;
/** A prefix of one or two letters matches nearly everything, so it counts only in names. */
const MIN_WEIGHT_FOR_SHORT_PREFIX = 8;

/** Scores by row; 0 is no match. */
type Scores = Float32Array;

const sumWhereAllMatch = (all: Scores[], scale = 1) =>
  all
    .reduce((sum, next) => sum.map((score, row) => (score && next[row] ? score + next[row] : 0)))
    .map((score) => score * scale);

/**
 * Returns a function that scores every row against some words, forgiving up to `edits` in each.
 * MiniSearch's tree finds the terms. Its own scoring makes an object for each hit, which takes
 * hundreds of milliseconds for a common word among 10,000 packages.
 */
export function createScorer(rows: WeightedFields[]): (words: string[], edits: number) => Scores {
  const postings = new Map<string, number[]>();
  rows.forEach((fields, row) => {
    for (const [text, weight] of fields) {
      for (const term of termsOf(text)) {
        const list = postings.get(term);
        const last = list?.at(-1) ?? -1;
        if (!list) postings.set(term, [row * WEIGHT_RANGE + weight]);
        else if (last < row * WEIGHT_RANGE) list.push(row * WEIGHT_RANGE + weight);
        else list[list.length - 1] = last + weight;
      }
    }
  });
  const [simple, compound] = [new SearchableMap<number[]>(), new SearchableMap<number[]>()];
  for (const [term, list] of postings) (isCompound(term) ? compound : simple).set(term, list);

  function scoreWord(word: string, edits: number, isWhole = true): Scores {
    const parts = isCompound(word) ? partsOf(word) : [];
    const scores =
      parts.length > 1
        ? sumWhereAllMatch(
            parts.slice(0, 8).map((part) => scoreWord(part, edits, false)),
            0.5 / parts.length,
          )
        : new Float32Array(rows.length);
    const credit = (list: number[], similarity: number, minWeight = 0) => {
      const rarity = Math.log(2 + rows.length / list.length);
      for (const posting of list) {
        const [row, weight] = [Math.floor(posting / WEIGHT_RANGE), posting % WEIGHT_RANGE];
        if (weight >= minWeight)
          scores[row] = Math.max(scores[row] ?? 0, weight * rarity * similarity);
      }
    };
    const tree = isCompound(word) ? compound : simple;
    credit(tree.get(word) ?? [], 1);
    for (const [term, list] of isWhole ? tree.atPrefix(word) : []) {
      credit(
        list,
        (0.5 * word.length) / term.length,
        /^[!-~]{1,2}$/.test(word) ? MIN_WEIGHT_FOR_SHORT_PREFIX : 0,
      );
    }
    const allowed = Math.min(edits, maxTypos(word));
    const fuzzyMatches =
      allowed === 0
        ? []
        : [simple.fuzzyGet(word, allowed), ...(isWhole ? [compound.fuzzyGet(word, 1)] : [])];
    for (const guess of fuzzyMatches)
      for (const [list, distance] of guess.values()) credit(list, 0.4 / (distance || 1));
    return scores;
  }

  return (words, edits) => sumWhereAllMatch(words.map((word) => scoreWord(word, edits)));
}
