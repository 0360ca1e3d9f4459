import { parseVersion } from '../../../registry/versions.js';

/** Alternatives of comparisons, on their way to a range. Null is "cannot be translated". */
export type Bounds = string[][] | null;

export const ANY: Bounds = [[]];

// "And" multiplies alternatives, so a short constraint could otherwise fill the memory.
const MAX_ALTERNATIVES = 64;
const MAX_PARTS = 64;

/** A version as a constraint writes it. `numbers` stops at the first wildcard. */
export interface VersionPattern {
  numbers: string[];
  /** The numbers and the pre-release. */
  text: string;
  hasWildcard: boolean;
  isPrerelease: boolean;
}

// Nearly every version is so, and a crawl reads thousands.
const PLAIN = /^(?:0|[1-9]\d*)(?:\.(?:0|[1-9]\d*))*$/;

export function parsePattern(written: string): VersionPattern | null {
  if (written.length > 256) return null;
  if (PLAIN.test(written)) {
    return { numbers: written.split('.'), text: written, hasWildcard: false, isPrerelease: false };
  }
  const bare = written.replace(/^v(?=\d)/i, '');
  const head = bare.replace(/(?:^|\.)[x*](?:\.[x*])*$/i, '');
  const hasWildcard = head !== bare;
  if (hasWildcard && head === '')
    return { numbers: [], text: '0', hasWildcard, isPrerelease: false };
  const version = parseVersion(head);
  if (!version) return null;
  const isPrerelease = version.prerelease.length > 0;
  if (hasWildcard && isPrerelease) return null;
  return { numbers: version.numbers, text: head.replace(/\+.*/, ''), hasWildcard, isPrerelease };
}

/** The lowest version past all that start with the first `length` numbers. */
export function upperBound({ numbers }: VersionPattern, length = numbers.length): string {
  const kept = numbers.slice(0, length);
  kept.push(String(BigInt(kept.pop() ?? 0) + 1n));
  return kept.join('.');
}

/** From the pattern on, for as long as its first `length` numbers stay. */
export function withSamePrefix(pattern: VersionPattern, length = pattern.numbers.length): Bounds {
  if (pattern.numbers.length === 0) return ANY;
  return [[`>=${pattern.text}`, `<${upperBound(pattern, length)}`]];
}

export function caret(pattern: VersionPattern): Bounds {
  const firstNonZero = pattern.numbers.findIndex((number) => number !== '0');
  return withSamePrefix(pattern, firstNonZero === -1 ? undefined : firstNonZero + 1);
}

/** Only the last number may rise: `~> 1.8.1`. */
export function pessimistic(pattern: VersionPattern): Bounds {
  return withSamePrefix(pattern, Math.max(1, pattern.numbers.length - 1));
}

/** A comparison in which missing numbers are zeros. */
export function comparePadded(operator: string, pattern: VersionPattern): Bounds {
  if (pattern.hasWildcard) return comparePrefix(operator, pattern);
  if (operator === '!=') return [[`<${pattern.text}`], [`>${pattern.text}`]];
  return [[`${operator}${pattern.text}`]];
}

/** A comparison in which `1.2` stands for every version that starts so. */
export function comparePrefix(operator: string, pattern: VersionPattern): Bounds {
  if (operator === '=') return withSamePrefix(pattern);
  if (pattern.numbers.length === 0) return operator === '>=' || operator === '<=' ? ANY : [['<0']];
  if (operator === '!=') return [[`<${pattern.text}`], [`>=${upperBound(pattern)}`]];
  if (operator === '>') return [[`>=${upperBound(pattern)}`]];
  return [[operator === '<=' ? `<${upperBound(pattern)}` : `${operator}${pattern.text}`]];
}

export function anyOf(choices: Bounds[]): Bounds {
  if (choices.length === 1) return choices[0] ?? null;
  if (choices.length === 0 || !choices.every((choice) => choice !== null)) return null;
  const alternatives = choices.flat();
  return alternatives.length > MAX_ALTERNATIVES ? null : alternatives;
}

export function allOf(parts: Bounds[]): Bounds {
  if (parts.length === 1) return parts[0] ?? null;
  if (parts.length > MAX_PARTS) return null;
  return parts.reduce<Bounds>((left, right) => {
    if (!left || !right || left.length * right.length > MAX_ALTERNATIVES) return null;
    const product = left.flatMap((one) => right.map((other) => [...one, ...other]));
    return product.some((comparisons) => comparisons.length > MAX_PARTS) ? null : product;
  }, ANY);
}

export function rangeOf(bounds: Bounds): string | null {
  if (!bounds) return null;
  if (bounds.some((comparisons) => comparisons.length === 0)) return '*';
  return bounds.map((comparisons) => comparisons.join(' ')).join(' || ');
}

function compared(operator: string, version: string): string | null {
  const pattern = parsePattern(version.trim());
  return pattern && !pattern.hasWildcard ? `${operator}${pattern.text}` : null;
}

export const atLeast = (version: string) => compared('>=', version);

/** The range of a git ref: one version if the ref names one. A short commit id does not. */
export const exactRef = (ref: string) => (/^\d{7,}$/.test(ref) ? null : compared('=', ref));
