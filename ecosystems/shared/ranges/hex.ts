import { comparePadded, parsePattern, pessimistic } from './bounds.js';
import { translateClauses } from './clauses.js';

/** The requirements of Hex, which Elixir and Gleam share: https://hexdocs.pm/elixir/Version.html */
export function hexRange(text: string): string | null {
  return translateClauses(text, {
    and: /\band\b/,
    or: /\bor\b/,
    meaning(operator, version) {
      const pattern = parsePattern(version);
      if (!pattern || pattern.hasWildcard) return null;
      if (operator === '~>') return pessimistic(pattern);
      if (operator === '' || operator === '==') return comparePadded('=', pattern);
      return /^(?:[<>]=?|!=)$/.test(operator) ? comparePadded(operator, pattern) : null;
    },
  });
}
