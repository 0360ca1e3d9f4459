import { contentId } from '../../registry/object-id.js';
import type { About, Contents, Fault } from '../../registry/schema.js';
import type { Snapshot } from '../../registry/snapshot.js';
import type { PackageIdentity } from '../shared/manifest.js';
import { outsideImports } from '../shared/modules/imports.js';
import { faultIn } from '../shared/parse-error.js';
import { aboutOf, dependenciesOf, deprecationOf, oneLine, writtenVersion } from '../shared/tidy.js';
import { moduleFinder } from './find-modules.js';
import { moduleSystemOf, spellVersion } from './formats.js';
import { versionMismatch } from './manifest-version.js';
import { entriesOf, packageSnapshot } from './package-files.js';
import type { ChosenManifest } from './read-manifest.js';
import { WorkspaceReader } from './workspace.js';

/** What the readers make of one snapshot. */
export interface PackageReading {
  /** Every dependency's `package` is still null. `interface` is the content id of `interfaceText`. */
  contents: Contents;
  /** Only the fields that the manifest gives. */
  about: Partial<About>;
  /** The manifest's reason not to use the package any more. */
  deprecated?: string;
  /** What in the manifest is not read, for its author. */
  ignored?: string[];
  /** The manifest's own version as the index would write it, if it has one. */
  declaredVersion: string | null;
  interfaceText: string | null;
  /** Its exports with their documentation, if `withApi` asked for them and it has modules. */
  apiText?: string;
}

/**
 * Makes the reader for one package's releases. The interface files of its earlier releases only
 * save requests: a reading is the same without them. So does a `shared` reader of its repository.
 * The snapshot is of the whole repository.
 */
export function packageReader(
  earlierInterfaceTexts: string[],
  shared?: WorkspaceReader,
): (
  snapshot: Snapshot,
  subject: PackageIdentity,
  options?: { withApi?: boolean },
) => Promise<PackageReading> {
  let workspace = shared;
  const findModules = moduleFinder(earlierInterfaceTexts);
  return async (repository, subject, { withApi = false } = {}) => {
    const { directory = '', siblings = [] } = subject;
    workspace ??= new WorkspaceReader(subject);
    const member = await workspace.memberAtVersion(repository, directory, subject.version);
    const chosen = member && (await workspace.withInherited(repository, member));
    const snapshot = packageSnapshot(repository, directory, siblings);
    const root = await entriesOf(snapshot, '');
    const system = await moduleSystemOf(chosen?.name);
    const { modules, interfaceText, apiText, ...found } = await findModules(
      system,
      snapshot,
      root,
      chosen,
      subject.packageName,
      withApi,
    );
    const manifest = chosen?.manifest;
    const outside = outsideImports(modules, subject, system?.builtIn);
    const faults = [...manifestFaults(chosen, subject), ...found.faults];
    const declaredName = oneLine(manifest?.name);
    const defaultModule = oneLine(manifest?.defaultModule);
    const deprecated = manifest && deprecationOf(manifest);
    return {
      contents: {
        ...(directory && { directory }),
        manifest: chosen?.name ?? null,
        dependencies: dependenciesOf([...(manifest?.dependencies ?? []), ...outside.hosted]),
        ...((chosen?.error ?? manifest?.dependenciesUnknown) && { dependenciesUnknown: true }),
        modules: modules.map(({ name }) => name),
        ...(declaredName && { declaredName }),
        ...(defaultModule && { defaultModule }),
        ...(interfaceText && { interface: contentId(interfaceText) }),
        ...(!chosen && outside.names.length > 0 && { imports: outside.names }),
        ...(faults.length > 0 && { faults }),
      },
      about: manifest ? aboutOf(manifest) : {},
      ...(deprecated && { deprecated }),
      ...(manifest?.ignored?.length && { ignored: manifest.ignored }),
      declaredVersion: manifest ? spellVersion(chosen.name, writtenVersion(manifest)) : null,
      interfaceText,
      ...(apiText && { apiText }),
    };
  };
}

function manifestFaults(chosen: ChosenManifest | null, subject: PackageIdentity): Fault[] {
  if (!chosen) return [];
  const { name, manifest, error } = chosen;
  if (manifest) return versionMismatch(name, manifest, subject.version);
  const file = error.file ?? name;
  return [faultIn(file, error, 'bad-manifest', `Correct ${file} and tag a new release.`)];
}
