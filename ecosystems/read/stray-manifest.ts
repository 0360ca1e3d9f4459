import { posix } from 'node:path';
import { fault } from '../../registry/problems.js';
import type { Fault } from '../../registry/schema.js';
import type { Entry, Snapshot } from '../../registry/snapshot.js';
import type { PackageIdentity } from '../shared/manifest.js';
import { isAncillary } from '../shared/modules/layout.js';
import { entriesOf } from './package-files.js';
import { manifestReader } from './read-manifest.js';

const DEEPEST = 2;
const MAX_FOLDERS_A_LEVEL = 20;
const MAX_NAMED = 4;

const subfolders = (folder: string, entries: Entry[]) =>
  entries
    .filter(({ kind, name }) => kind === 'folder' && !isAncillary(posix.join(folder, name)))
    .map(({ name }) => posix.join(folder, name));

/** For a commit with no manifest at its root: says where one is, if it is close by. */
export async function findStrayManifest(
  snapshot: Snapshot,
  subject: PackageIdentity,
): Promise<Fault | null> {
  const readManifest = manifestReader();
  const search = async (folder: string) => {
    const entries = await entriesOf(snapshot, folder);
    const chosen = await readManifest(snapshot, subject, entries, folder);
    return { path: chosen && posix.join(folder, chosen.name), below: subfolders(folder, entries) };
  };
  let folders = subfolders('', await entriesOf(snapshot, ''));
  for (let depth = 1; depth <= DEEPEST; depth++) {
    const results = await Promise.all(folders.sort().slice(0, MAX_FOLDERS_A_LEVEL).map(search));
    const [file, ...others] = results.flatMap(({ path }) => path ?? []);
    if (file) return strayFault(file, others);
    folders = results.flatMap(({ below }) => below);
  }
  return null;
}

function strayFault(file: string, others: string[]): Fault {
  const named = [file, ...others].slice(0, MAX_NAMED).join(', ');
  const more = others.length >= MAX_NAMED ? ` and ${others.length + 1 - MAX_NAMED} more` : '';
  return fault(
    'manifest-in-subfolder',
    `Found ${named}${more}, but a manifest is read only at the root of the repository.`,
    'Add a package.yml at the root. For a git repository, the operator can instead set "tags: auto", which finds packages in subfolders.',
    { file },
  );
}
