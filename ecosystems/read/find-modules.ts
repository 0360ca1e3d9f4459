import { getOrMake } from '../../registry/maps.js';
import { fault } from '../../registry/problems.js';
import type { Entry, Snapshot } from '../../registry/snapshot.js';
import { toJson } from '../../registry/text.js';
import { compareText } from '../../registry/versions.js';
import { isOtherLanguage } from '../shared/modules/layout.js';
import { recall, type ObjectMemory } from '../shared/modules/memory.js';
import type { FoundModules, ModuleSystem } from '../shared/modules/search.js';
import { SourceTree, ModuleLimitError } from '../shared/modules/source-tree.js';
import { ecosystemOf } from './formats.js';
import type { ChosenManifest } from './read-manifest.js';

// Every release repeats its faults in the index, and the first few are enough to act on.
const MAX_FAULTS = 20;

interface ReleaseModules extends FoundModules {
  interfaceText: string | null;
  apiText?: string;
}

function tooMany({ message }: ModuleLimitError): ReleaseModules {
  const fix = 'Split the package, or move what is not its own code under vendor/ or tests/.';
  const faults = [
    fault('too-many-modules', `It has ${message}, so its modules are not listed.`, fix),
  ];
  return { modules: [], faults, interfaceText: null };
}

/** Finds the modules of one package's releases, fetching each distinct folder and file once. */
export function moduleFinder(earlierInterfaceTexts: string[]) {
  const memories = new Map<string, ObjectMemory>();
  return async (
    system: ModuleSystem | undefined,
    snapshot: Snapshot,
    root: Entry[],
    manifest: ChosenManifest | null,
    packageName: string,
    withApi: boolean,
  ): Promise<ReleaseModules> => {
    const isSource = (name: string) => system?.sourceFiles.test(name) ?? false;
    if (!system || (!manifest && isOtherLanguage(root, isSource))) {
      return { modules: [], faults: [], interfaceText: null };
    }
    const readerVersion = ecosystemOf(manifest?.name)?.readerVersion ?? 0;
    const memory = getOrMake(memories, system.id, () =>
      recall(earlierInterfaceTexts, system.id, readerVersion),
    );
    const search = async (tree: SourceTree) => {
      try {
        const { modules, faults } = await system.search(tree, manifest, packageName);
        return { modules: modules.toSorted((a, b) => compareText(a.name, b.name)), faults };
      } catch (error) {
        if (error instanceof ModuleLimitError) return error;
        throw error;
      }
    };
    const tree = new SourceTree(snapshot, memory, isSource);
    // Documentation is not remembered, so its search reads every file. The two share their requests.
    const [found, api] = await Promise.all([
      search(tree),
      withApi
        ? search(new SourceTree(snapshot, { ...memory, files: new Map() }, isSource, true))
        : null,
    ]);
    if (found instanceof ModuleLimitError) return tooMany(found);
    const { modules } = found;
    const seen = { system: system.id, readerVersion, ...tree.seen };
    const hasApi = api && !(api instanceof ModuleLimitError) && modules.length > 0;
    return {
      modules,
      faults: found.faults.slice(0, MAX_FAULTS),
      interfaceText: Object.keys(seen.files).length > 0 ? `${toJson({ modules, seen })}\n` : null,
      ...(hasApi && { apiText: `${toJson({ modules: api.modules })}\n` }),
    };
  };
}
