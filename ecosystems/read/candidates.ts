import { posix } from 'node:path';
import type { Entry } from '../../registry/snapshot.js';
import { compareText } from '../../registry/versions.js';
import type { ManifestFormat } from '../contract.js';
import type { PackageIdentity } from '../shared/manifest.js';
import { formatOf, formats, rankedFormats } from './formats.js';

export interface ManifestCandidate {
  name: string;
  format: ManifestFormat;
}

// Each that proves to be something else costs a request, and Unity puts a .meta beside every file.
const MAX_OF_ONE_FORMAT = 3;

export const stemOf = (fileName: string) => posix.parse(fileName).name;

/** The files of a folder that are named like manifests, in the order in which they would win. */
export function manifestCandidates(
  entries: Entry[],
  subject: PackageIdentity,
): ManifestCandidate[] {
  const named = entries.flatMap(({ name, kind }) => {
    const format = kind === 'file' || kind === 'link' ? formatOf(name) : undefined;
    return format ? [{ name, format }] : [];
  });
  if (named.length < 2) return named;
  const ownNames = [subject.repositoryName, subject.packageName].map((name) => name.toLowerCase());
  const rank = ({ name, format }: ManifestCandidate) => {
    if (name === format.file) return 0;
    const stem = stemOf(name).toLowerCase();
    if (ownNames.includes(stem)) return 1 + ownNames.indexOf(stem);
    return /(?:^|[-._])(?:tests?|examples?|docs?)$/.test(stem) ? 4 : 3;
  };
  named.sort(
    (a, b) => rank(a) - rank(b) || a.name.length - b.name.length || compareText(a.name, b.name),
  );
  return rankedFormats.flatMap((format) =>
    named
      .filter((candidate) => candidate.format === format)
      .sort((a, b) => format.compareFiles?.(a.name, b.name) ?? 0)
      .slice(0, MAX_OF_ONE_FORMAT),
  );
}

const withFolders = formats.filter(({ folders }) => folders);

/** The manifests that a format keeps in a subfolder, as entries whose names are paths. */
export async function manifestsInSubfolders(
  entries: Entry[],
  list: (folder: string) => Promise<Entry[]>,
): Promise<Entry[]> {
  const found: Entry[] = [];
  for (const format of withFolders) {
    const folder = entries.find(
      ({ kind, name }) => kind === 'folder' && format.folders?.test(name),
    );
    if (!folder || entries.some(({ name }) => formatOf(name) === format)) continue;
    for (const entry of await list(folder.name)) {
      if (formatOf(entry.name) === format)
        found.push({ ...entry, name: `${folder.name}/${entry.name}` });
    }
  }
  return found;
}
