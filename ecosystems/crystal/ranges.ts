import { padded, pessimistic } from '../shared/ranges/bounds.js';
import { translate } from '../shared/ranges/notation.js';

export function shardsRange(text: string): string | null {
  return translate(text, (operator, pattern) => {
    if (operator === '^' || operator === '~') return null;
    return operator === '~>' ? pessimistic(pattern) : padded(operator || '=', pattern);
  });
}
