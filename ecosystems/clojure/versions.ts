// Maven's: https://maven.apache.org/pom.html#version-order-specification
import { anyOf, atLeast, parsePattern, rangeOf, type Bounds } from '../shared/ranges/bounds.js';

const QUALIFIED =
  /^(\d+(?:\.\d+)*)[-.]?(?:(?:final|ga|release)|(alpha|beta|milestone|rc|cr|snapshot|[abm](?=\d))[-.]?(\d*))$/;
const IN_FULL: Record<string, string> = { a: 'alpha', b: 'beta', m: 'milestone', cr: 'rc' };
const INTERVAL = /([[(])([^,[\]()]*)(?:,([^,[\]()]*))?([\])])/g;

/** `1.0-rc.2` for `1.0-RC2`, which then follows `1.0-beta.10`. The words sort as Maven has them. */
export function spellMavenVersion(written: string): string | null {
  const [, numbers, word, serial] = QUALIFIED.exec(written.slice(0, 256).toLowerCase()) ?? [];
  if (!numbers || !word) return numbers ?? null;
  return `${numbers}-${IN_FULL[word] ?? word}${serial ? `.${serial}` : ''}`;
}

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
