import { fault } from '../../registry/problems.js';
import { compareText } from '../../registry/versions.js';
import type { ChosenManifest } from '../contents/read-manifest.js';
import type { ModuleSystem } from '../manifests/format.js';
import type { Entry, Snapshot } from '../snapshot.js';
import { isOtherLanguage } from './layout.js';
import { recall, type Memory } from './memory.js';
import { SourceTree, TooMuch } from './source-tree.js';
import type { Findings, ModuleSearch } from './system.js';
import { blackHoleModules } from './systems/black-hole.js';
import { oftLispModules } from './systems/oftlisp.js';
import { schemeModules } from './systems/scheme.js';

const searches: Record<ModuleSystem, ModuleSearch> = {
  scheme: schemeModules,
  'black-hole': blackHoleModules,
  oftlisp: oftLispModules,
};

// Every release repeats its faults in the index, and the first few are enough to act on.
const MOST_FAULTS = 20;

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
      return { modules, faults: found.faults.slice(0, MOST_FAULTS), interfaceText };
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
