import { ANY, comparePadded, parsePattern, withSamePrefix } from '../shared/ranges/bounds.js';
import { translateClauses } from '../shared/ranges/clauses.js';
import { aboveZero } from '../shared/revisions.js';

/** Unlike SemVer, pub puts `1.2.0+1` after 1.2.0. Its versions have three numbers, so it is 1.2.0.1. */
export function spell(written: string): string | null {
  const [, release, prerelease = '', build] =
    /^(\d+\.\d+\.\d+)(-[\w.-]+)?\+([a-z\d.-]+)$/i.exec(written) ?? [];
  const count = build?.match(/\d+/g)?.join('.') ?? '0';
  if (!release || !build) return null;
  const base = prerelease ? `${release}${prerelease}.0` : release;
  return `${base}.${aboveZero(count)}${count === build ? '' : `+${build}`}`;
}

/** https://dart.dev/tools/pub/dependencies#version-constraints */
export function pubRange(text: string): string | null {
  return translateClauses(text, {
    and: /(?<=[\w-])\s*(?=[<>])/,
    meaning(operator, version) {
      if (operator === '' && version === 'any') return ANY;
      const pattern = parsePattern(spell(version) ?? version);
      if (!pattern || pattern.hasWildcard) return null;
      // Before 1.0.0 the second number is the breaking one, even when it is zero.
      if (operator === '^') return withSamePrefix(pattern, pattern.numbers[0] === '0' ? 2 : 1);
      return /^(?:[<>]=?)?$/.test(operator) ? comparePadded(operator || '=', pattern) : null;
    },
  });
}
