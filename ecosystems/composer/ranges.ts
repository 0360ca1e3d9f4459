import { caret, padded, pessimistic } from '../shared/ranges/bounds.js';
import { translate, type Meaning } from '../shared/ranges/notation.js';
import { semver } from '../shared/ranges/semver.js';

const meaning: Meaning = (operator, pattern) => {
  if (operator === '^') return caret(pattern);
  return operator.startsWith('~') ? pessimistic(pattern) : padded(operator || '=', pattern);
};

/** Branches (`dev-main`, `2.x-dev`) and `self.version` have no range. */
export function composerRange(text: string): string | null {
  return translate(text.replace(/@(?:dev|alpha|beta|rc|stable)\b/gi, ''), meaning, semver);
}
