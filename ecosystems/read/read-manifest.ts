import { posix } from 'node:path';
import { limits } from '../../registry/limits.js';
import type { Entry, File, Snapshot } from '../../registry/snapshot.js';
import { count, decodeText } from '../../registry/text.js';
import type { Manifest, PackageIdentity } from '../shared/manifest.js';
import { parseErrorOf, TOO_LARGE, type ParseError } from '../shared/parse-error.js';
import { manifestCandidates, stemOf, type ManifestCandidate } from './candidates.js';

type Parsed = { manifest: Manifest; error?: never } | { manifest?: never; error: ParseError };

export type ChosenManifest = ManifestCandidate & Parsed;

// They go into index.json, which every client downloads.
const MAX_DEPENDENCIES = 2000;

const LARGEST_KEPT = 16 * 1024;

/** A copy that does not keep the file's text alive, as a slice of it or a closure would. */
function detached({ versionLine, ...fields }: Manifest): Manifest {
  const line = versionLine?.();
  return { ...structuredClone(fields), versionLine: () => line };
}

async function parse({ name, format }: ManifestCandidate, file: File): Promise<Parsed | null> {
  if (file.size > limits.fileBytes) return { error: TOO_LARGE };
  const text = decodeText(await file.bytes());
  try {
    const manifest = format.read(text, stemOf(name));
    if (!manifest) return null;
    if (manifest.dependencies.length > MAX_DEPENDENCIES) {
      const most = count(MAX_DEPENDENCIES, 'dependency', 'dependencies');
      return { error: { cause: `it has more than ${most}` } };
    }
    return { manifest: file.size > LARGEST_KEPT ? detached(manifest) : manifest };
  } catch (error) {
    return { error: parseErrorOf(error, text) };
  }
}

/** Finds the manifest among a folder's entries. It parses each distinct file once. */
export function manifestReader() {
  const parsed = new Map<string, Promise<Parsed | null>>();
  return async (
    snapshot: Snapshot,
    subject: PackageIdentity,
    entries: Entry[],
    folder = '',
  ): Promise<ChosenManifest | null> => {
    for (const candidate of manifestCandidates(entries, subject)) {
      const file = await snapshot.file(posix.join(folder, candidate.name));
      if (file.kind === 'absent') continue;
      const key = `${file.value.id} ${candidate.name}`;
      const parsing = parsed.get(key) ?? parse(candidate, file.value);
      parsed.set(key, parsing);
      const result = await parsing;
      if (result) return { ...candidate, ...result };
    }
    return null;
  };
}
