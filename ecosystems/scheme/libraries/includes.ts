import { posix } from 'node:path';
import type { Module } from '../../../registry/interface.js';
import { limits } from '../../../registry/limits.js';
import { namesIn, type ModuleUnit } from '../../shared/modules/parsed-file.js';
import { badModule, distinct, faultsOf, type FoundModules } from '../../shared/modules/search.js';
import { refuseOver, type SourceTree } from '../../shared/modules/source-tree.js';
import { oneLine } from '../../shared/tidy.js';
import { declarationsParser } from './forms.js';

export type LocatedUnit = ModuleUnit & { path: string };

const DEEPEST = 16;

const includedBy = ({ path, includes = [] }: LocatedUnit) =>
  includes.map((name) => posix.join(path, '..', name));

/** Completes libraries with what their `include-library-declarations` bring in. */
export async function withIncludes(
  tree: SourceTree,
  libraries: (LocatedUnit & Module)[],
): Promise<FoundModules> {
  const fragments = new Map<string, LocatedUnit>();
  const asked = new Set<string>();
  const faults: FoundModules['faults'] = [];
  let level: LocatedUnit[] = libraries;
  for (let depth = 0; level.length > 0; depth++) {
    refuseOver(DEEPEST, depth, 'nested include');
    const paths = distinct(level.flatMap(includedBy)).filter((path) => !asked.has(path));
    for (const path of paths) asked.add(path);
    refuseOver(limits.moduleFiles, asked.size, 'included file');
    const located = await Promise.all(paths.map((path) => tree.locate(path)));
    const missing = new Set(paths.filter((_, at) => !located[at]));
    for (const includer of level) {
      const path = includedBy(includer).find((one) => missing.has(one));
      if (path === undefined) continue;
      const cause = `it includes ${oneLine(path, 200)}, which is not in the repository`;
      faults.push(badModule(includer.path, { cause, line: includer.line }));
    }
    const present = located.filter((file) => file !== undefined);
    const files = await tree.read(present, () => declarationsParser);
    faults.push(...faultsOf(files));
    level = files.flatMap(({ path, units }) => units.map((unit) => ({ ...unit, path })));
    for (const fragment of level) fragments.set(fragment.path, fragment);
  }
  const modules = libraries.map((library) => {
    const parts = new Set<LocatedUnit>([library]);
    for (const part of parts) {
      if (part !== library) tree.spend(namesIn([part]));
      for (const path of includedBy(part)) parts.add(fragments.get(path) ?? library);
    }
    const all = (key: 'exports' | 'imports') => distinct([...parts].flatMap((part) => part[key]));
    return {
      name: library.name,
      path: library.path,
      exports: all('exports'),
      imports: all('imports'),
    };
  });
  return { modules, faults };
}
