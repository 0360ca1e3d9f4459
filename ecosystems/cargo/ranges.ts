import { translate } from '../shared/ranges/notation.js';
import { semver } from '../shared/ranges/semver.js';

/** As npm's, but a bare version is a caret. */
export function cargoRange(text: string): string | null {
  return translate(text, (operator, pattern) =>
    semver(operator === '' && !pattern.hasWildcard ? '^' : operator, pattern),
  );
}
