import { posix } from 'node:path';
import type { Fault } from '../../../registry/schema.js';
import { compareText } from '../../../registry/versions.js';
import { faultIn } from '../parse-error.js';
import { nameByPath } from './layout.js';

interface Declared {
  name: string;
  path: string;
  line?: number;
}

/** `a/b/b` for `a/b`. */
const doubled = (stem: string) => `${stem}/${posix.basename(stem)}`;

/** Lowest for the file that an implementation would load under this name. */
function rank({ name, path }: Declared): number {
  const stem = nameByPath(path);
  const place = stem === doubled(name) ? 0 : stem === name ? 1 : 2;
  return place * 2 + (/\.scm$/i.test(path) ? 1 : 0);
}

/**
 * One file for each name. Copies for particular implementations (`tide.guile.sls`) are usual, but
 * with both `a/b.sld` and `a/b/b.sld` it depends on the implementation which one is loaded.
 */
export function chooseAmong<T extends Declared>(declared: T[]): { chosen: T[]; faults: Fault[] } {
  const ranked = declared.toSorted(
    (a, b) => rank(a) - rank(b) || a.path.length - b.path.length || compareText(a.path, b.path),
  );
  const chosen = new Map<string, T>();
  const byPlace = new Map<string, T>();
  for (const one of ranked) {
    if (!chosen.has(one.name)) chosen.set(one.name, one);
    byPlace.set(`${one.name}\0${nameByPath(one.path)}`, one);
  }
  const faults = ranked.flatMap(({ name, path, line }) => {
    const twin = byPlace.get(`${name}\0${doubled(nameByPath(path))}`);
    if (!twin) return [];
    const cause = `the module ${name} is also defined in ${twin.path}`;
    const fix = `Keep one of ${path} and ${twin.path}, and tag a new release.`;
    return [faultIn(path, { cause, line }, 'duplicate-module', fix)];
  });
  return { chosen: [...chosen.values()], faults };
}
