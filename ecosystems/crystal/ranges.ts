import { comparePadded, pessimistic } from '../shared/ranges/bounds.js';
import { translateRange } from '../shared/ranges/notation.js';
import { inBothSpellings } from '../shared/stages.js';

function translate(text: string): string | null {
  return translateRange(text, (operator, pattern) => {
    if (operator === '^' || operator === '~') return null;
    return operator === '~>' ? pessimistic(pattern) : comparePadded(operator || '=', pattern);
  });
}

export const shardsRange = (text: string) => inBothSpellings(text, translate);
