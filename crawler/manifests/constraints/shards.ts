import { padded, pessimistic } from './bounds.js';
import { translate } from './notation.js';

export function shardsRange(text: string): string | null {
  return translate(text, (operator, pattern) => {
    if (operator === '^' || operator === '~') return null;
    return operator === '~>' ? pessimistic(pattern) : padded(operator || '=', pattern);
  });
}
