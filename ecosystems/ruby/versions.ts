import { comparePadded, pessimistic, type Bounds } from '../shared/ranges/bounds.js';
import { translateClauses } from '../shared/ranges/clauses.js';

const VERSION = /^(\d+(?:\.\d+)*)((?:[.-]?[a-z]|-\d)[a-z\d.-]*)?$/i;

/** A letter or a hyphen makes a pre-release, and a number is a part of its own: `rc2` < `rc10`. */
export function spell(written: string): string | null {
  const [, release, suffix] = written.length > 256 ? [] : (VERSION.exec(written) ?? []);
  if (!release || !suffix) return release ?? null;
  // RubyGems reads any hyphen as ".pre.", but the tag v1.0-rc1 is how people write 1.0.rc1.
  const parts = suffix.replace(/^-(?=\d)/, 'pre').match(/[a-z]+|\d+/gi) ?? [];
  return `${release}-${parts.join('.')}`;
}

function meaning(operator: string, written: string): Bounds {
  const text = spell(written);
  if (!text || !/^(?:~>|[<>!]=|[<>=])?$/.test(operator)) return null;
  const [release = '', suffix] = text.split('-');
  const pattern = { numbers: release.split('.'), text, hasWildcard: false, isPrerelease: !!suffix };
  return operator === '~>' ? pessimistic(pattern) : comparePadded(operator || '=', pattern);
}

export const gemRange = (text: string) => translateClauses(text, { and: /,/, meaning });
