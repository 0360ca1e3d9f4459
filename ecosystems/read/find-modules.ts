import { fault } from '../../registry/problems.js';
import type { Entry, Snapshot } from '../../registry/snapshot.js';
import { compareText } from '../../registry/versions.js';
import { oftLispModules } from '../oftlisp/modules.js';
import { blackHoleModules } from '../scheme/black-hole/modules.js';
import { schemeModules } from '../scheme/libraries/modules.js';
import type { ModuleSystem } from '../shared/manifest.js';
import { isOtherLanguage } from '../shared/modules/layout.js';
import { recall, type Memory } from '../shared/modules/memory.js';
import type { Findings, ModuleSearch } from '../shared/modules/search.js';
import { SourceTree, TooMuch } from '../shared/modules/source-tree.js';
import type { ChosenManifest } from './read-manifest.js';

const searches: Record<ModuleSystem, ModuleSearch> = {
  scheme: schemeModules,
  'black-hole': blackHoleModules,
  oftlisp: oftLispModules,
};

// Every release repeats its faults in the index, and the first few are enough to act on.
const MAX_FAULTS = 20;

export interface FoundModules extends Findings {
  interfaceText: string | null;
}

/** Finds the modules of one package's releases, fetching each distinct folder and file once. */
export function moduleFinder(earlierInterfaceTexts: string[], readerVersion: number) {
  let memory: Memory | undefined;
  return async (
    snapshot: Snapshot,
    root: Entry[],
    manifest: ChosenManifest | null,
    packageName: string,
  ): Promise<FoundModules> => {
    const system = manifest ? manifest.format.modules : isOtherLanguage(root) ? null : 'scheme';
    if (!system) return { modules: [], faults: [], interfaceText: null };
    memory ??= recall(earlierInterfaceTexts, readerVersion);
    const tree = new SourceTree(snapshot, memory);
    try {
      const found = await searches[system](tree, manifest, packageName);
      const modules = found.modules.toSorted((a, b) => compareText(a.name, b.name));
      const seen = { readerVersion, ...tree.seen };
      const hasSources = Object.keys(seen.files).length > 0;
      const interfaceText = hasSources ? `${JSON.stringify({ modules, seen })}\n` : null;
      return { modules, faults: found.faults.slice(0, MAX_FAULTS), interfaceText };
    } catch (error) {
      if (!(error instanceof TooMuch)) throw error;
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
