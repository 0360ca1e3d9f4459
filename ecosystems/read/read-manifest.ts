import { posix } from 'node:path';
import { limits } from '../../registry/limits.js';
import { getOrMake } from '../../registry/maps.js';
import type { Entry, File, Snapshot } from '../../registry/snapshot.js';
import { count, decodeText } from '../../registry/text.js';
import type { PackageFiles } from '../contract.js';
import type { Manifest, PackageIdentity } from '../shared/manifest.js';
import { parseErrorOf, TOO_LARGE, type ParseError } from '../shared/parse-error.js';
import {
  manifestCandidates,
  manifestsInSubfolders,
  stemOf,
  type ManifestCandidate,
} from './candidates.js';
import { ecosystemOf } from './formats.js';
import { entriesOf, FetchFailure, OtherFileError, packageFiles } from './package-files.js';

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

/** Runs a reader on a file's text. Whatever it throws is the file's error, unless a fetch failed. */
export async function parseManifest(
  file: File,
  read: (text: string) => Manifest | null | Promise<Manifest | null>,
): Promise<Parsed | null> {
  if (file.size > limits.fileBytes) return { error: TOO_LARGE };
  const text = decodeText(await file.bytes());
  try {
    const manifest = await read(text);
    if (!manifest) return null;
    if (manifest.dependencies.length > MAX_DEPENDENCIES) {
      const most = count(MAX_DEPENDENCIES, 'dependency', 'dependencies');
      return { error: { cause: `it has more than ${most}` } };
    }
    return { manifest: file.size > LARGEST_KEPT ? detached(manifest) : manifest };
  } catch (error) {
    if (error instanceof FetchFailure) throw error.cause;
    return { error: error instanceof OtherFileError ? error.details : parseErrorOf(error, text) };
  }
}

async function parseCandidate(
  { name, format }: ManifestCandidate,
  file: File,
  files: PackageFiles,
) {
  const use = { ofOtherFiles: false };
  const watched: PackageFiles = {
    list(folder) {
      use.ofOtherFiles = true;
      return files.list(folder);
    },
    read(path, parse) {
      use.ofOtherFiles = true;
      return files.read(path, parse);
    },
  };
  const parsed = await parseManifest(file, (text) => format.read(text, stemOf(name), watched));
  return { parsed, usedOtherFiles: use.ofOtherFiles };
}

export type ManifestReader = (
  snapshot: Snapshot,
  subject: PackageIdentity,
  entries: Entry[],
  folder?: string,
) => Promise<ChosenManifest | null>;

/** Such a manifest is the package's only where no other ecosystem has a better one. */
const givesWay = (manifest: Manifest | undefined) =>
  !manifest?.hasMembers && (manifest?.isPrivate === true || manifest?.isTooling === true);

/** Finds the manifest among a folder's entries. A file that stands alone is parsed once. */
export function manifestReader(): ManifestReader {
  const known = new Map<string, ReturnType<typeof parseCandidate>>();
  return async (snapshot, subject, entries, folder = '') => {
    const list = (name: string) => entriesOf(snapshot, posix.join(folder, name));
    const all = [...entries, ...(await manifestsInSubfolders(entries, list))];
    let fallback: ChosenManifest | null = null;
    for (const candidate of manifestCandidates(all, subject)) {
      if (fallback && ecosystemOf(fallback.name) === ecosystemOf(candidate.name)) continue;
      const file = await snapshot.file(posix.join(folder, candidate.name));
      if (file.kind === 'absent') continue;
      const parse = () => parseCandidate(candidate, file.value, packageFiles(snapshot, folder));
      const key = `${file.value.id} ${candidate.name}`;
      const earlier = known.get(key);
      const first = await getOrMake(known, key, parse);
      const { parsed } = earlier && first.usedOtherFiles ? await parse() : first;
      if (!parsed || (fallback && parsed.error)) continue;
      if (!givesWay(parsed.manifest)) return { ...candidate, ...parsed };
      fallback ??= { ...candidate, ...parsed };
    }
    return fallback;
  };
}
