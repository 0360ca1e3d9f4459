import { revisionOf } from '../shared/revisions.js';

// https://packaging.python.org/en/latest/specifications/version-specifiers/
const VERSION = new RegExp(
  String.raw`^v?(?:0+!)?(?<release>\d+(?:\.\d+)*)` +
    String.raw`(?:[-_.]?(?<phase>alpha|a|beta|b|preview|pre|c|rc)[-_.]?(?<pre>\d*))?` +
    String.raw`(?:-(?<dashed>\d+)|[-_.]?(?:post|rev|r)[-_.]?(?<post>\d*))?` +
    String.raw`(?:[-_.]?dev[-_.]?(?<dev>\d*))?` +
    String.raw`(?:\+(?<local>[a-z\d]+(?:[-_.][a-z\d]+)*))?$`,
);

export interface PythonVersion {
  /** The release's own numbers. */
  numbers: string[];
  /** In the index's grammar, without the local part. */
  spelling: string;
  /** As Python's tools normalise it. */
  canonical: string;
  local: string | undefined;
  isPrerelease: boolean;
  isPostRelease: boolean;
}

/** A number that is left out is 0. */
const numberOf = (digits: string | undefined) =>
  digits === undefined ? undefined : String(BigInt(digits));

/** SemVer puts `rc.2.dev.1` after `rc.2`, so what leads up to a step hangs on the step before. */
function step(name: string, number: string, dev: string | undefined): string {
  if (dev === undefined) return `${name}.${number}`;
  if (number === '0') return `${name.charAt(0)}.0.dev.${dev}`;
  return `${name}.${String(BigInt(number) - 1n)}.toward.${number}.dev.${dev}`;
}

/** Null also for a version with an epoch, which no spelling could put above all without one. */
export function parsePythonVersion(written: string): PythonVersion | null {
  const parts = written.length > 256 ? null : VERSION.exec(written.trim().toLowerCase())?.groups;
  if (!parts?.release) return null;
  const { release, phase, local } = parts;
  const [pre, post, dev] = [parts.pre, parts.dashed ?? parts.post, parts.dev].map(numberOf);
  const numbers = release.split('.');
  let spelling = post === undefined ? release : revisionOf(numbers, post);
  if (phase && pre) {
    const name = phase.startsWith('a') ? 'alpha' : phase.startsWith('b') ? 'beta' : 'rc';
    const steps = post ? `${name}.${pre}.${step('post', post, dev)}` : step(name, pre, dev);
    spelling = `${release}-${steps}`;
  } else if (dev) {
    // In capitals it sorts before "alpha".
    spelling += `-DEV.${dev}`;
  }
  const letters = phase?.replace(/^([ab]).*/, '$1').replace(/^[cp].*/, 'rc');
  const canonical = [
    numbers.map(numberOf).join('.'),
    letters && `${letters}${pre}`,
    post && `.post${post}`,
    dev && `.dev${dev}`,
    local && `+${local.replace(/[-_]/g, '.')}`,
  ].join('');
  return {
    numbers,
    spelling,
    canonical,
    local,
    isPrerelease: !!(phase ?? dev),
    isPostRelease: !!post,
  };
}

export function spell(written: string): string | null {
  const version = parsePythonVersion(written);
  if (!version?.local) return version?.spelling ?? null;
  return `${version.spelling}+${version.local.replaceAll('_', '.')}`;
}
