import { caret, comparePadded, pessimistic } from '../shared/ranges/bounds.js';
import { translateRange, type OperatorSemantics } from '../shared/ranges/notation.js';
import { semver } from '../shared/ranges/semver.js';

const meaning: OperatorSemantics = (operator, pattern) => {
  if (operator === '^') return caret(pattern);
  return operator.startsWith('~') ? pessimistic(pattern) : comparePadded(operator || '=', pattern);
};

/** Branches (`dev-main`, `2.x-dev`) and `self.version` have no range. */
export function composerRange(text: string): string | null {
  return translateRange(text.replace(/@(?:dev|alpha|beta|rc|stable)\b/gi, ''), meaning, semver);
}
