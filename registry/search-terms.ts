// How text becomes terms, and terms find rows. It runs in browsers: no Node imports.
import SearchableMap from 'minisearch/SearchableMap';
import { stemmer } from 'stemmer';

const UNSPACED_LETTER = String.raw`[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}ー\p{sc=Hang}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}]`;
const UNSPACED_RUN = new RegExp(`${UNSPACED_LETTER}+`, 'gu');

/** Scripts that put no space between words are searched by overlapping pairs of letters. */
function asPairs(run: string, isQuery: boolean): string {
  const letters = Array.from(run);
  const pairs = letters.map((letter, at) => letter + (letters[at + 1] ?? ''));
  // The last letter is indexed alone, so that a query of one letter finds it.
  return ` ${(isQuery && pairs.length > 1 ? pairs.slice(0, -1) : pairs).join(' ')} `;
}

function fold(text: string, isQuery: boolean): string {
  if (!/[^ -~]/.test(text)) return text.toLowerCase();
  const plain = text.normalize('NFKD').replace(/\p{M}/gu, '').normalize('NFC').toLowerCase();
  return plain.replace(/[、。]/g, ' ').replace(UNSPACED_RUN, (run) => asPairs(run, isQuery));
}

const partsOf = (word: string) => word.match(/[\p{L}\p{N}]+/gu) ?? [];
const isCompound = (word: string) => /[^\p{L}\p{N}]/u.test(word);

/** Words keep their punctuation, since `call/cc`, `c++` and `null?` are names. */
export function wordsOf(text: string, isQuery = true): string[] {
  return fold(text, isQuery)
    .split(/(?:(?<=[\p{L}\p{N}])[.:])?(?:[\s(),;"`]+|$)/u)
    .filter(Boolean);
}

/** Each word whole and in parts, once, so that repeating a word earns nothing. */
function termsOf(text: string): Set<string> {
  const words = wordsOf(text, false);
  const parts = partsOf(words.join(' '));
  // parseJson is also "parse" and "json", and libyaml is also "yaml".
  const humps = /[a-z][A-Z]/.test(text) ? (text.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])/g) ?? []) : [];
  const bare = parts.filter((part) => /^lib(?!r|er)\w{3}/.test(part)).map((part) => part.slice(3));
  return new Set([...words, ...parts, ...humps.map((hump) => hump.toLowerCase()), ...bare]);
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

/** The middle of a word counts only in names and keywords: "ring" is in every "string". */
const MIN_WEIGHT_FOR_INFIX = 6;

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
  const weighty = [...postings].filter(
    ([term, list]) =>
      !isCompound(term) && list.some((posting) => posting % WEIGHT_RANGE >= MIN_WEIGHT_FOR_INFIX),
  );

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
    if (/^[a-z]{3,}$/.test(word)) {
      // "containers" finds "container", and "libraries" finds "library".
      const stem = stemmer(word);
      for (const [term, list] of simple.atPrefix(stem.length > 3 ? stem.slice(0, -1) : stem))
        if (stemmer(term) === stem) credit(list, 0.6);
      for (const [term, list] of isWhole ? weighty : [])
        if (term.includes(word))
          credit(list, (0.4 * word.length) / term.length, MIN_WEIGHT_FOR_INFIX);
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
