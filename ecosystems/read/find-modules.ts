import { fault } from '../../registry/problems.js';
import type { Entry, Snapshot } from '../../registry/snapshot.js';
import { toJson } from '../../registry/text.js';
import { compareText } from '../../registry/versions.js';
import { ecosystems } from '../list.js';
import { isOtherLanguage } from '../shared/modules/layout.js';
import { recall, type ObjectMemory } from '../shared/modules/memory.js';
import type { FoundModules } from '../shared/modules/search.js';
import { SourceTree, ModuleLimitError } from '../shared/modules/source-tree.js';
import { moduleSystemOf } from './formats.js';
import type { ChosenManifest } from './read-manifest.js';

const isSource = (name: string) =>
  ecosystems.some(({ modules }) => modules?.sourceFiles.test(name));

// Every release repeats its faults in the index, and the first few are enough to act on.
const MAX_FAULTS = 20;

/** Finds the modules of one package's releases, fetching each distinct folder and file once. */
export function moduleFinder(earlierInterfaceTexts: string[], readerVersion: number) {
  let memory: ObjectMemory | undefined;
  return async (
    snapshot: Snapshot,
    root: Entry[],
    manifest: ChosenManifest | null,
    packageName: string,
  ): Promise<FoundModules & { interfaceText: string | null }> => {
    const system =
      !manifest && isOtherLanguage(root, isSource) ? null : moduleSystemOf(manifest?.name);
    if (!system) return { modules: [], faults: [], interfaceText: null };
    memory ??= recall(earlierInterfaceTexts, readerVersion);
    const tree = new SourceTree(snapshot, memory, isSource);
    try {
      const found = await system.search(tree, manifest, packageName);
      const modules = found.modules.toSorted((a, b) => compareText(a.name, b.name));
      const seen = { readerVersion, ...tree.seen };
      const hasSources = Object.keys(seen.files).length > 0;
      const interfaceText = hasSources ? `${toJson({ modules, seen })}\n` : null;
      return { modules, faults: found.faults.slice(0, MAX_FAULTS), interfaceText };
    } catch (error) {
      if (!(error instanceof ModuleLimitError)) throw error;
      const message = `It has ${error.message}, so its modules are not listed.`;
      const fix = 'Split the package, or move what is not its own code under vendor/ or tests/.';
      return {
        modules: [],
        faults: [fault('too-many-modules', message, fix)],
        interfaceText: null,
      };
    }
  };
}
