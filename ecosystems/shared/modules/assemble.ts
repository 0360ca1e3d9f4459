import type { Module } from '../../../registry/interface.js';
import { getOrMake } from '../../../registry/maps.js';
import { documented } from './documentation.js';
import { withIncluded, type ModuleDraft } from './includes.js';
import type { LocatedUnit, SourceParser } from './parsed-file.js';
import { distinct } from './search.js';
import type { SourceTree } from './source-tree.js';

/** One draft for each name, of all the units that have it. A part of no declared module is dropped. */
export function draftsByName(units: LocatedUnit[]): ModuleDraft[] {
  const drafts = new Map<string, ModuleDraft>();
  for (const { name, path, isPart } of units) {
    if (name && !isPart) getOrMake(drafts, name, () => ({ name, path, parts: [] }));
  }
  for (const unit of units) drafts.get(unit.name ?? '')?.parts.push(unit);
  return [...drafts.values()];
}

function moduleOf({ name, path, parts }: ModuleDraft, exporters: Set<string>): Module {
  const exportsAll = parts.some((part) => part.exportsAll);
  const exports = parts.flatMap((part) => [
    ...part.exports,
    ...((exportsAll && part.defines) || []),
  ]);
  const incomplete = parts.some(
    (part) =>
      part.incomplete ??
      ((exportsAll && part.definesMore === true) || part.calls?.some((one) => exporters.has(one))),
  );
  const imports = distinct(parts.flatMap((part) => part.imports));
  return { name, path, exports: distinct(exports), imports, ...(incomplete && { incomplete }) };
}

/** What another package's module exports is not known here. */
function withReexports(tree: SourceTree, drafts: ModuleDraft[], modules: Module[]): Module[] {
  const byName = new Map(modules.map((module) => [module.name, module]));
  const targets = new Map(
    drafts.map(({ name, parts }) => [name, parts.flatMap((part) => part.reexports ?? [])]),
  );
  return modules.map((module) => {
    const reached = new Set([module.name]);
    for (const name of reached) {
      const next = targets.get(name) ?? [];
      if (name !== module.name)
        tree.spend(1 + next.length + (byName.get(name)?.exports.length ?? 0));
      for (const target of next) reached.add(target);
    }
    const all = [...reached].map((name) => byName.get(name));
    const exports = distinct(all.flatMap((one) => one?.exports ?? []));
    return {
      ...module,
      exports,
      ...(all.some((one) => !one || one.incomplete) && { incomplete: true }),
    };
  });
}

/** Makes modules of their drafts. `included` reads the files that they include. */
export async function assembleModules(
  tree: SourceTree,
  declared: ModuleDraft[],
  included?: SourceParser,
): Promise<Module[]> {
  const following = async (some: ModuleDraft[], namesOf: Parameters<typeof withIncluded>[2]) =>
    // An included file may be one that the build writes, so a missing one is no fault.
    included ? (await withIncluded(tree, some, namesOf, included)).drafts : some;
  const drafts = await following(declared, (unit) => unit.sources);
  const exporters = new Set(
    drafts.flatMap(({ parts }) => parts.flatMap((part) => part.exporters ?? [])),
  );
  const modules = withReexports(
    tree,
    drafts,
    drafts.map((draft) => moduleOf(draft, exporters)),
  );
  if (!tree.keepsDocs) return modules;
  return documented(
    tree,
    modules,
    await following(drafts, (unit) => unit.docs?.bodies ?? unit.sources),
  );
}
