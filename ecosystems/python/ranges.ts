import {
  ANY,
  caret,
  comparePadded,
  parsePattern,
  pessimistic,
  withSamePrefix,
  type Bounds,
  type VersionPattern,
} from '../shared/ranges/bounds.js';
import { translateClauses } from '../shared/ranges/clauses.js';
import { pastRevisions } from '../shared/revisions.js';
import { parsePythonVersion, type PythonVersion } from './versions.js';

function patternOf({ numbers, spelling, isPrerelease }: PythonVersion): VersionPattern {
  return { numbers, text: spelling, hasWildcard: false, isPrerelease };
}

function specifier(operator: string, written: string): Bounds {
  if (!/^(?:===?|[!~<>]=|[<>])$/.test(operator)) return null;
  const comparison = operator.replace(/^=+$/, '=');
  if (written.endsWith('.*')) {
    const prefix = operator === '~=' ? null : parsePattern(written);
    return prefix && comparePadded(comparison, prefix);
  }
  const version = parsePythonVersion(written);
  if (!version || version.local) return null;
  if (operator === '~=') return version.numbers.length > 1 ? pessimistic(patternOf(version)) : null;
  // ">1.7" does not allow 1.7.post1.
  if (operator === '>' && !version.isPostRelease && !version.isPrerelease) {
    return [[`>=${pastRevisions(version.numbers)}`]];
  }
  return comparePadded(comparison, patternOf(version));
}

export const pythonRange = (text: string) =>
  translateClauses(text, { and: /,/, meaning: specifier });

/** https://python-poetry.org/docs/dependency-specification/ */
export function poetryRange(text: string): string | null {
  return translateClauses(text, {
    and: /,|(?<=[\w*])\s/,
    or: /\|\|?/,
    meaning(operator, written) {
      if (written === '*') return ANY;
      if (operator !== '^' && operator !== '~') {
        return specifier(operator.replace(/^=?$/, '=='), written);
      }
      const version = parsePythonVersion(written);
      if (!version) return null;
      const pattern = patternOf(version);
      if (operator === '^') return caret(pattern);
      return withSamePrefix(pattern, Math.min(2, pattern.numbers.length));
    },
  });
}
