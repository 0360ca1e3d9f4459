export interface Version {
  /** Digits without leading zeros, kept as text because a tag's number can be of any size. */
  numbers: string[];
  prerelease: string[];
}

const IDENTIFIERS = String.raw`[0-9A-Za-z-]+(?:\.[0-9A-Za-z-]+)*`;
const VERSION = new RegExp(
  String.raw`^(\d+(?:\.\d+)*)(?:-(${IDENTIFIERS}))?(?:\+${IDENTIFIERS})?$`,
);

/** Nearly every version is of this form, which needs no normalising. */
const PLAIN = /^(?:0|[1-9]\d*)(?:\.(?:0|[1-9]\d*))*$/;

const isNumber = (part: string) => /^\d+$/.test(part);
const withoutLeadingZeros = (part: string) => part.replace(/^0+(?=\d+$)/, '');

/** Reads a version as the index writes it, with no `v`. */
export function parseVersion(text: string): Version | null {
  if (PLAIN.test(text)) return { numbers: text.split('.'), prerelease: [] };
  const [, dotted, suffix] = VERSION.exec(text) ?? [];
  if (dotted === undefined) return null;
  const numbers = dotted.split('.').map(withoutLeadingZeros);
  // 0-2-0 is 0.2.0 with the wrong separator, not a pre-release of version 0.
  if (numbers.length === 1 && suffix !== undefined && /^\d/.test(suffix)) return null;
  return { numbers, prerelease: suffix?.split('.').map(withoutLeadingZeros) ?? [] };
}

function mustParse(text: string): Version {
  const version = parseVersion(text);
  if (!version) throw new RangeError(`"${text}" is not a version`);
  return version;
}

/** Code-unit order, which is the same on every machine. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

function compareParts(a: string, b: string): number {
  if (a === b) return 0;
  if (isNumber(a) !== isNumber(b)) return isNumber(a) ? -1 : 1;
  return (isNumber(a) ? a.length - b.length : 0) || compareText(a, b);
}

/** Part by part. A part that one side lacks counts as `missing`, or else the shorter is lower. */
export function comparePartLists(a: string[], b: string[], missing?: string): number {
  for (let at = 0; at < Math.max(a.length, b.length); at++) {
    const left = a[at] ?? missing;
    const right = b[at] ?? missing;
    if (left === undefined || right === undefined) return a.length - b.length;
    const order = compareParts(left, right);
    if (order !== 0) return order;
  }
  return 0;
}

export function comparePrereleases(a: Version, b: Version): number {
  const [left, right] = [a.prerelease, b.prerelease];
  if (left.length === 0 || right.length === 0) return right.length - left.length;
  return comparePartLists(left, right);
}

/** The index's order, lowest first: 1.2 < 1.2.0 < 1.10, and SemVer's for pre-releases. */
export function compareVersions(a: string, b: string): number {
  const [left, right] = [mustParse(a), mustParse(b)];
  return comparePartLists(left.numbers, right.numbers) || comparePrereleases(left, right);
}

/** Equal for two spellings of one version, such as 1.02 and 1.2+build. */
export function versionKey(text: string): string {
  if (PLAIN.test(text)) return text;
  const { numbers, prerelease } = mustParse(text);
  return numbers.join('.') + (prerelease.length > 0 ? `-${prerelease.join('.')}` : '');
}

export function isPrerelease(text: string): boolean {
  return text.includes('-') && mustParse(text).prerelease.length > 0;
}

/** Of releases given highest first, the one that `latest` names. */
export function pickLatest<T extends { version: string; withdrawn?: boolean }>(
  releases: readonly T[],
): T | undefined {
  const standing = releases.filter((release) => !release.withdrawn);
  return standing.find((release) => !isPrerelease(release.version)) ?? standing[0];
}
