import { aboutOf, dependenciesOf, oneLine } from '../manifests/tidy.js';
import type { Snapshot } from '../snapshot.js';
import { declaredVersion, versionMismatch } from './manifest-version.js';
import { faultIn } from './mistake.js';
import { manifestReader } from './read-manifest.js';
import type { Reading, Subject } from './reading.js';

/** Raise it when a reader would give another result for the same files: crawls then reread. */
export const READER_VERSION = 1;

export function contentsReader(
  earlierInterfaceTexts: string[],
): (snapshot: Snapshot, subject: Subject) => Promise<Reading> {
  void earlierInterfaceTexts;
  const readManifest = manifestReader();
  return async (snapshot, subject) => {
    const root = await snapshot.list('');
    const chosen = await readManifest(snapshot, subject, root.kind === 'found' ? root.value : []);
    const manifest = chosen?.manifest;
    const faults = !chosen
      ? []
      : chosen.mistake
        ? [
            faultIn(
              chosen.name,
              chosen.mistake,
              'bad-manifest',
              `Correct ${chosen.name} and tag a new release.`,
            ),
          ]
        : versionMismatch(chosen.name, chosen.manifest, subject.version);
    const declaredName = oneLine(manifest?.name);
    const defaultModule = oneLine(manifest?.defaultModule);
    return {
      contents: {
        manifest: chosen?.name ?? null,
        dependencies: dependenciesOf(manifest?.dependencies ?? []),
        modules: [],
        ...(declaredName && { declaredName }),
        ...(defaultModule && { defaultModule }),
        ...(faults.length > 0 && { faults }),
      },
      about: manifest ? aboutOf(manifest) : {},
      declaredVersion: manifest ? declaredVersion(manifest) : null,
      interfaceText: null,
    };
  };
}
