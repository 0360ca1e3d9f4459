import { comparePartLists, comparePrereleases, parseVersion, type Version } from './versions.js';

const OPERATORS = {
  '=': (order: number) => order === 0,
  '<': (order: number) => order < 0,
  '<=': (order: number) => order <= 0,
  '>': (order: number) => order > 0,
  '>=': (order: number) => order >= 0,
};

interface Comparison {
  operator: keyof typeof OPERATORS;
  bound: Version;
}

/** Alternatives, each of comparisons that must all hold. `*` is one alternative with none. */
export type Range = Comparison[][];

function parseComparison(text: string): Comparison | null {
  const [, operator, version = ''] = /^(<=|>=|<|>|=)(.+)$/.exec(text) ?? [];
  const bound = parseVersion(version);
  return bound && { operator: operator as Comparison['operator'], bound };
}

/** Reads the index's one range language; null for anything else. */
export function parseRange(text: string): Range | null {
  if (text.trim() === '*') return [[]];
  const range: Range = [];
  for (const alternative of text.split('||')) {
    const comparisons = alternative.trim().split(/\s+/).map(parseComparison);
    if (!comparisons.every((comparison) => comparison !== null)) return null;
    range.push(comparisons);
  }
  return range;
}

const compareNumbers = (a: Version, b: Version) => comparePartLists(a.numbers, b.numbers, '0');

export function inRange(version: Version, range: Range): boolean {
  const holds = ({ operator, bound }: Comparison) =>
    OPERATORS[operator](compareNumbers(version, bound) || comparePrereleases(version, bound));
  const asksForIt = ({ bound }: Comparison) =>
    bound.prerelease.length > 0 && compareNumbers(version, bound) === 0;
  return range.some(
    (comparisons) =>
      comparisons.every(holds) && (version.prerelease.length === 0 || comparisons.some(asksForIt)),
  );
}

export function satisfies(version: string, range: string): boolean {
  const [parsedVersion, parsedRange] = [parseVersion(version), parseRange(range)];
  return parsedVersion !== null && parsedRange !== null && inRange(parsedVersion, parsedRange);
}
