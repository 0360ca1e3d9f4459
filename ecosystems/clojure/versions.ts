import { spellMavenVersion } from '../shared/maven-versions.js';
import { anyOf, atLeast, parsePattern, rangeOf, type Bounds } from '../shared/ranges/bounds.js';

const INTERVAL = /([[(])([^,[\]()]*)(?:,([^,[\]()]*))?([\])])/g;

const spelt = (written: string) => spellMavenVersion(written) ?? written;

function intervalBounds([, opener, low = '', high, closer]: string[]): Bounds {
  const ends = [
    [high === undefined ? '=' : opener === '[' ? '>=' : '>', low],
    [closer === ']' ? '<=' : '<', high],
  ].flatMap(([operator = '', version]) => {
    const pattern = version ? parsePattern(spelt(version)) : undefined;
    return version ? [pattern && !pattern.hasWildcard ? operator + pattern.text : null] : [];
  });
  return ends.every((end) => end !== null) ? [ends] : null;
}

/** A plain version is a minimum: of two that are asked for, either may be taken. */
export function mavenRange(declared: string): string | null {
  const text = declared.replace(/\s/g, '');
  if (text === 'RELEASE' || text === 'LATEST') return '*';
  if (!/^[[(]/.test(text)) return atLeast(spelt(text));
  if (/[^,]/.test(text.replace(INTERVAL, ''))) return null;
  return rangeOf(anyOf([...text.matchAll(INTERVAL)].map(intervalBounds)));
}
