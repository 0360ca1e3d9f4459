import {
  allOf,
  ANY,
  anyOf,
  parsePattern,
  rangeOf,
  type Bounds,
  type VersionPattern,
} from './bounds.js';

/** What the operators of one ecosystem mean. A bare version has the operator `''`. */
export type OperatorSemantics = (operator: string, pattern: VersionPattern) => Bounds;

const LONGEST_CONSTRAINT = 1000;
const OPERATOR = /^(?:~>|[<>!=]=|<>|[<>=^~])?/;

/** Reads `A B || C, D` and `A - B`, the shape that npm, Composer, Cargo and Shards share. */
export function translateRange(
  text: string,
  meaning: OperatorSemantics,
  upTo = meaning,
): string | null {
  if (text.length > LONGEST_CONSTRAINT) return null;
  if (text.trim() === '') return rangeOf(ANY);
  const term = (written: string, mean = meaning): Bounds => {
    const operator = OPERATOR.exec(written)?.[0] ?? '';
    const pattern = parsePattern(written.slice(operator.length));
    return pattern && mean(operator === '==' ? '=' : operator === '<>' ? '!=' : operator, pattern);
  };
  const alternative = (written: string): Bounds => {
    const terms = written
      .replace(/([<>=^~])\s+/g, '$1')
      .split(/[\s,]+/)
      .filter(Boolean);
    const [low, dash, high] = terms;
    if (terms.length === 3 && dash === '-') {
      return allOf([term(`>=${low ?? ''}`), term(`<=${high ?? ''}`, upTo)]);
    }
    return terms.length === 0 ? null : allOf(terms.map((one) => term(one)));
  };
  return rangeOf(anyOf(text.split(/\|\|?/).map(alternative)));
}
