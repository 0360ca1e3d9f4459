import type { Fault } from '../../registry/schema.js';
import { comparePartLists, comparePrereleases, parseVersion } from '../../registry/versions.js';
import type { Manifest } from '../shared/manifest.js';
import { faultIn } from '../shared/parse-error.js';
import { writtenVersion } from '../shared/tidy.js';
import { spellVersion } from './formats.js';

/** 1.2 agrees with 1.2.0, since some formats insist on three numbers. */
function isSameVersion(file: string, one: string, other: string): boolean {
  const [a, b] = [one, other].map((version) => parseVersion(spellVersion(file, version) ?? ''));
  if (!a || !b) return false;
  return comparePartLists(a.numbers, b.numbers, '0') === 0 && comparePrereleases(a, b) === 0;
}

/** Release tools such as semantic-release fill in the real version when they publish. */
const isPlaceholder = (version: string) =>
  /^0(?:\.0)*(?:$|[-+])|development|semantic|placeholder|^[^\d]*$/i.test(version);

/** Whether a manifest has this version. Null if it has no real one. */
export function declaresVersion(file: string, manifest: Manifest, version: string): boolean | null {
  const written = writtenVersion(manifest);
  if (written === version || isSameVersion(file, written, version)) return true;
  return isPlaceholder(written) ? null : false;
}

export function versionMismatch(file: string, manifest: Manifest, tagged: string | null): Fault[] {
  if (tagged === null || declaresVersion(file, manifest, tagged) !== false) return [];
  const version = writtenVersion(manifest);
  const cause = `it declares version ${version}, but the tag says ${tagged}`;
  const fix = `The tag decides. Set the version in ${file} before you tag a release. If a published tag is the mistake, the operator can list it under "withdraw".`;
  return [faultIn(file, { cause, line: manifest.versionLine?.() }, 'version-mismatch', fix)];
}
