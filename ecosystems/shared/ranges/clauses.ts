import {
  comparePartLists,
  comparePrereleases,
  parseVersion,
  type Version,
} from '../../../registry/versions.js';
import { allOf, ANY, anyOf, rangeOf, type Bounds } from './bounds.js';

const LONGEST_CONSTRAINT = 1000;

export interface ClauseNotation {
  /** What separates clauses that must all hold. */
  and: RegExp;
  or?: RegExp;
  /** A bare version has the operator `''`. */
  meaning(operator: string, version: string): Bounds;
}

/** Reads a constraint whose versions are in an ecosystem's own notation. */
export function translateClauses(text: string, notation: ClauseNotation): string | null {
  if (text.length > LONGEST_CONSTRAINT) return null;
  if (text.trim() === '') return rangeOf(ANY);
  const clause = (written: string) => {
    const [, operator = '', version = ''] = /^([<>=!~^]*)\s*([^]*)$/.exec(written.trim()) ?? [];
    return notation.meaning(operator, version);
  };
  const alternative = (written: string) => {
    const clauses = written.split(notation.and).filter((one) => one.trim() !== '');
    return clauses.length > 0 ? clauses.map(clause).reduce(intersect) : null;
  };
  return rangeOf(anyOf((notation.or ? text.split(notation.or) : [text]).map(alternative)));
}

/** Each `!=` doubles the alternatives, of which most allow nothing, so those are dropped. */
function intersect(left: Bounds, right: Bounds): Bounds {
  const product = allOf([left, right]);
  if (!product || product.length === 1) return product;
  const possible = product.map(narrowest).filter((comparisons) => comparisons !== null);
  return possible.length > 0 ? possible : [['<0']];
}

const compare = (a: Version, b: Version) =>
  comparePartLists(a.numbers, b.numbers, '0') || comparePrereleases(a, b);

/** The highest lower bound and the lowest upper one; null if nothing lies between them. */
function narrowest(comparisons: string[]): string[] | null {
  const bounds = comparisons.flatMap((text) => {
    const version = parseVersion(text.replace(/^[<>=]+/, ''));
    return version ? [{ text, version, slack: text.includes('=') ? 1 : 0 }] : [];
  });
  const tightest = (otherSide: string, direction: number) =>
    bounds
      .filter(({ text }) => !text.startsWith(otherSide))
      .sort((a, b) => direction * compare(a.version, b.version) || a.slack - b.slack)[0];
  const [lower, upper] = [tightest('<', -1), tightest('>', 1)];
  if (lower && upper) {
    const order = compare(lower.version, upper.version);
    if (order > 0 || (order === 0 && lower.slack + upper.slack < 2)) return null;
  }
  return [...new Set([lower, upper])].flatMap((bound) => bound?.text ?? []);
}
