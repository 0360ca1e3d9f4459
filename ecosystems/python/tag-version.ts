import type { Release } from '../../registry/schema.js';
import { normalizeName } from './requirements.js';
import { parsePythonVersion, spell } from './versions.js';

const WHEEL = /^([\w.]+)-([\w.+]+)(?:-\d\w*)?(?:-[\w.]+){3}\.whl$/;

/** A release's version as Python writes it. The index spells `1.2.post1` in its own grammar. */
export function publicVersion({ tag, version }: Release): string | undefined {
  const ends = [...(tag ?? '').matchAll(/(?<![\d.])\d/g)].map(
    ({ index }) => tag?.slice(index) ?? '',
  );
  const written = ends.find((end) => spell(end) === version) ?? version;
  return parsePythonVersion(written)?.canonical;
}

/** Equal for the versions that pip takes for one, such as `1.0` and `1.0.0`. */
export function comparableVersion(written: string): string {
  return (parsePythonVersion(written)?.canonical ?? written).replace(/^\d+(?:\.\d+)*/, (numbers) =>
    `${numbers}.0.0`.replace(/(?<=^\d+\.\d+\.\d+(?:\.\d+)*?)(?:\.0)+$/, ''),
  );
}

/** One GitHub release may carry the wheels of several members. */
export function isWheelOf(fileName: string, release: Release): boolean {
  const [, name, version] = WHEEL.exec(fileName) ?? [];
  if (!name || !version) return false;
  const [theirs, ours] = [name, release.declaredName ?? ''].map(normalizeName);
  return (
    theirs === ours &&
    comparableVersion(version) === comparableVersion(publicVersion(release) ?? '')
  );
}
