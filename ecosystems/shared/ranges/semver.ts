import { caret, withSamePrefix, comparePadded, pessimistic, comparePrefix } from './bounds.js';
import { translateRange, type OperatorSemantics } from './notation.js';

/** The operators of node-semver's README, where a version of fewer than three numbers is a prefix. */
export const semver: OperatorSemantics = (operator, pattern) => {
  if (operator === '^') return caret(pattern);
  if (operator.startsWith('~')) return withSamePrefix(pattern, Math.min(2, pattern.numbers.length));
  const isWhole = pattern.numbers.length >= 3 || pattern.isPrerelease;
  return (isWhole ? comparePadded : comparePrefix)(operator || '=', pattern);
};

export function npmRange(text: string): string | null {
  return translateRange(text, semver);
}

/** As npm's, but a bare version is a caret (the Cargo Book, "Specifying Dependencies"). */
export function cargoRange(text: string): string | null {
  return translateRange(text, (operator, pattern) =>
    semver(operator === '' && !pattern.hasWildcard ? '^' : operator, pattern),
  );
}

/**
 * A constraint as a person types it. `^`, `~`, `1.x` and a bare version are npm's, `~>` is
 * pessimistic, and comparisons are the index's own, so that every range translates to itself.
 */
export function userRange(text: string): string | null {
  const meaning: OperatorSemantics = (operator, pattern) => {
    if (operator === '~>') return pessimistic(pattern);
    return (/^[<>=!]/.test(operator) ? comparePadded : semver)(operator, pattern);
  };
  return translateRange(text, meaning, semver);
}
