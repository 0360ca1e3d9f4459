import { caret, keeping, padded, pessimistic, prefixed } from './bounds.js';
import { translate, type Meaning } from './notation.js';

/** npm's operators, where a version of fewer than three numbers is a prefix. */
export const semver: Meaning = (operator, pattern) => {
  if (operator === '^') return caret(pattern);
  if (operator.startsWith('~')) return keeping(pattern, Math.min(2, pattern.numbers.length));
  const isWhole = pattern.numbers.length >= 3 || pattern.isPrerelease;
  return (isWhole ? padded : prefixed)(operator || '=', pattern);
};

export function npmRange(text: string): string | null {
  return translate(text, semver);
}

/**
 * A constraint as a person types it. `^`, `~`, `1.x` and a bare version are npm's, `~>` is
 * pessimistic, and comparisons are the index's own, so that every range translates to itself.
 */
export function userRange(text: string): string | null {
  const meaning: Meaning = (operator, pattern) => {
    if (operator === '~>') return pessimistic(pattern);
    return (/^[<>=!]/.test(operator) ? padded : semver)(operator, pattern);
  };
  return translate(text, meaning, semver);
}
