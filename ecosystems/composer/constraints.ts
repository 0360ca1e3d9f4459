// Which versions and constraints Composer's VersionParser takes. One that it refuses would break
// every version of the package.

const STABILITY = String.raw`[._-]?(?:(stable|beta|b|rc|alpha|a|patch|pl|p)((?:[.-]?\d)*))?([.-]?dev)?`;
const NUMBERED = String.raw`(\d{1,5}(?:\.\d+){0,3})`;
const DATED = String.raw`(\d{4}(?:[.:-]?\d{2}){1,6}(?:[.:-]?\d{1,3})?)`;
const VERSION = new RegExp(String.raw`^v?(?:${NUMBERED}|${DATED})${STABILITY}(?:\+\S+)?$`, 'i');
const BRANCH =
  /^(?:dev-.*|master|trunk|default|[a-z\d./-]*-dev|v?\d+(?:\.(?:\d+|[x*])){0,3}[.-]?dev)$/i;
const BOUND = new RegExp(String.raw`^v?${NUMBERED}(?:${STABILITY}|\.[x*][.-]?dev)(?:\+\S+)?$`, 'i');
const WILDCARD = /^v?(?:[x*]|\d+(?:\.\d+){0,2}\.[x*])(?:\.[x*])*$/i;
const LONG_NAMES: Record<string, string> = { a: 'alpha', b: 'beta', p: 'patch', pl: 'patch' };

/** One spelling for all that Composer takes for the same version; null if it takes it for none. */
export function normalizeVersion(version: string): string | null {
  const match = VERSION.exec(version.toLowerCase());
  if (!match) return null;
  const [, numbered, dated = '', stability = 'stable', number = '', dev] = match;
  const numbers = (numbered ?? dated).split(/\D/).map((part) => String(BigInt(part)));
  while (numbers.length < 3) numbers.push('0');
  if (numbers.length === 4 && numbers[3] === '0') numbers.pop();
  const phase = (LONG_NAMES[stability] ?? stability) + number.replace(/^[.-]/, '');
  return numbers.join('.') + (stability === 'stable' ? '' : `-${phase}`) + (dev ? '-dev' : '');
}

function isComparison(written: string): boolean {
  const text = written
    .replace(/^([^,\s]+) +as +[^,\s]+$/, '$1')
    .replace(/^([^,\s]*?)@(?:stable|rc|beta|alpha|dev)$/i, (_, rest: string) => rest || '*')
    .replace(/(?<=^dev-[^,\s@]+|\.x-dev)#.+$/i, '');
  if (/^[~^]/.test(text)) return BOUND.test(text.slice(1));
  const ends = text.split(/ +- +/);
  if (ends.length === 2) return ends.every((end) => BOUND.test(end));
  const version = text.replace(/^(?:<>|!=|[<>]=?|==?)\s*/, '');
  return WILDCARD.test(text) || VERSION.test(version) || BRANCH.test(version);
}

export function isConstraint(text: string): boolean {
  if (text.length > 1000) return false;
  return text
    .trim()
    .split(/\s*\|\|?\s*/)
    .flatMap((either) => either.split(/(?<!^|as|[=>< ,]) *(?<!-)[, ](?!-) *(?!,|as|$)/))
    .every(isComparison);
}
