import { posix } from 'node:path';
import { limits } from '../../../registry/limits.js';
import type { Fault } from '../../../registry/schema.js';
import { oneLine } from '../tidy.js';
import { namesIn, type LocatedUnit, type SourceParser } from './parsed-file.js';
import { badModule, distinct, faultsOf } from './search.js';
import { refuseOver, type SourceTree } from './source-tree.js';

/** A module's declaration, followed by the other parts that have been found of it. */
export interface ModuleDraft {
  name: string;
  path: string;
  parts: LocatedUnit[];
}

export const draftOf = (unit: LocatedUnit & { name: string }): ModuleDraft => ({
  name: unit.name,
  path: unit.path,
  parts: [unit],
});

const DEEPEST = 16;

/** Beside the including file; else from a folder above it, or with its ending, if such a file was seen. */
function includedPath(tree: SourceTree, from: string, name: string): string {
  const folders = from.split('/').map((_, up) => '../'.repeat(up + 1));
  const paths = folders.map((folder) => posix.join(from, folder, name));
  const candidates = paths.flatMap((path) => [path, path + posix.extname(from)]);
  return candidates.find((path) => tree.has(path)) ?? posix.join(from, '..', name);
}

/** Adds the files that modules include, and those that these do. A level is one round of requests. */
export async function withIncluded(
  tree: SourceTree,
  drafts: ModuleDraft[],
  namesOf: (unit: LocatedUnit) => string[] | undefined,
  parser: SourceParser,
): Promise<{ drafts: ModuleDraft[]; faults: Fault[] }> {
  const includedBy = new Map<LocatedUnit, string[]>();
  const fragments = new Map<string, LocatedUnit>();
  const faults: Fault[] = [];
  let level = drafts.flatMap(({ parts }) => parts);
  for (let depth = 0; level.length > 0; depth++) {
    refuseOver(DEEPEST, depth, 'nested include');
    const wanted = level.flatMap((unit) => {
      const paths = (namesOf(unit) ?? []).map((name) => includedPath(tree, unit.path, name));
      includedBy.set(unit, paths);
      return paths;
    });
    const paths = distinct(wanted).filter((path) => !fragments.has(path));
    for (const path of paths)
      fragments.set(path, { path, exports: [], imports: [], definesMore: true });
    refuseOver(limits.moduleFiles, fragments.size, 'included file');
    const located = await Promise.all(paths.map((path) => tree.locate(path)));
    const missing = new Set(paths.filter((_, at) => !located[at]));
    for (const includer of level) {
      const path = includedBy.get(includer)?.find((one) => missing.has(one));
      if (path === undefined) continue;
      const cause = `it includes ${oneLine(path, 200)}, which is not in the repository`;
      faults.push(badModule(includer.path, { cause, line: includer.line }));
    }
    const files = await tree.read(
      located.filter((file) => file !== undefined),
      () => parser,
    );
    faults.push(...faultsOf(files));
    level = files.flatMap(({ path, units }) => units.map((unit) => ({ ...unit, path })));
    for (const fragment of level) fragments.set(fragment.path, fragment);
  }
  const complete = (draft: ModuleDraft) => {
    const parts = new Set(draft.parts);
    for (const part of parts) {
      for (const path of includedBy.get(part) ?? []) {
        const fragment = fragments.get(path);
        if (!fragment || parts.has(fragment)) continue;
        tree.spend(namesIn([fragment]));
        parts.add(fragment);
      }
    }
    return { ...draft, parts: [...parts] };
  };
  return { drafts: drafts.map(complete), faults };
}
