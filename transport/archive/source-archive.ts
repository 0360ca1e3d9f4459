/*
 * A source archive is a .tar.gz of the files that a release installs. A member's are only part of
 * the pinned tree, and no archive shows a submodule, so its comment has the few git objects that the
 * files do not give. With those, the way from the tree id to every file can be walked and hashed.
 */
import { isUtf8 } from 'node:buffer';
import type { ReleaseFile } from '../../registry/snapshot.js';
import { describeObstacle, selectPackageFiles } from '../installable.js';
import { UnreadableTree, type RawObject, type RawObjects } from '../raw-objects.js';
import { listReleaseTree, type ReleaseEntry } from '../release-tree.js';
import { EXECUTABLE, FILE, FOLDER, LINK, treeId, type GitTreeEntry } from './tree.js';
import { writeTarGz } from './write.js';

const MODES = { file: FILE, executable: EXECUTABLE, link: LINK };

interface PlacedEntry {
  path: Buffer;
  entry: ReleaseEntry;
}

export interface ReleaseSource {
  /** As they are in the release's folder. */
  files: ReleaseFile[];
  writeArchive(): Promise<Uint8Array>;
}

export function objectsInComment(comment = ''): RawObject[] {
  return [...comment.matchAll(/\b(blob|tree):([\w+/=]*)/g)].map(([, type, text = '']) => ({
    type: type as RawObject['type'],
    bytes: Buffer.from(text, 'base64'),
  }));
}

/** The ids of the objects that a reader gets from these files alone. */
function idsGivenBy(placed: PlacedEntry[]): Set<string> {
  type Folder = Map<string, Folder | ReleaseEntry>;
  const root: Folder = new Map();
  for (const { path, entry } of placed) {
    const names = path.toString().split('/');
    const folder = names.slice(0, -1).reduce((parent, name) => {
      if (!parent.has(name)) parent.set(name, new Map());
      return parent.get(name) as Folder;
    }, root);
    folder.set(names.at(-1) ?? '', entry);
  }
  const ids = new Set<string>();
  function describe([name, node]: [string, Folder | ReleaseEntry]): GitTreeEntry {
    const id = node instanceof Map ? treeId([...node].map(describe)) : node.id;
    ids.add(id);
    return { name, id, mode: node instanceof Map ? FOLDER : MODES[node.kind] };
  }
  describe(['', root]);
  return ids;
}

/** Reads the files of a release, whole. Throws `UnreadableTree`. */
export async function readReleaseSource(
  objects: RawObjects,
  { tree, directory = '' }: { tree: string; directory?: string },
): Promise<ReleaseSource> {
  const { entries, visited } = await listReleaseTree(objects, tree, directory);
  const prefix = Buffer.from(directory && `${directory}/`);
  const own = entries
    .filter(({ path }) => path.subarray(0, prefix.length).equals(prefix))
    .map((entry) => ({ path: entry.path.subarray(prefix.length), entry }));
  // The client refuses a link that leads out of the repository, but such a release is still kept.
  const selection = selectPackageFiles(entries, directory);
  const hasEscapingLink = 'kind' in selection && selection.kind === 'escaping-link';
  if ('kind' in selection && !hasEscapingLink)
    throw new UnreadableTree(describeObstacle(selection));
  const unlinked = own.map(({ path }) => ({ path }));
  const obstacle = hasEscapingLink ? selectPackageFiles(unlinked) : selection;
  if ('kind' in obstacle) throw new UnreadableTree(describeObstacle(obstacle));
  const installed = 'kind' in selection ? own : selection.files;
  const unnamed = installed.find(
    ({ path, entry }) => !isUtf8(path) || !isUtf8(entry.linkTarget ?? path),
  );
  if (unnamed)
    throw new UnreadableTree(`has a name that is not UTF-8, "${unnamed.path.toString()}"`);

  const placed = [...installed, ...own.filter(({ entry }) => entry.kind === 'link')];
  const contents = await objects.read(placed.map(({ entry }) => entry.id));
  const byId = new Map(placed.map(({ entry }, at) => [entry.id, contents[at]]));
  const fileOf = ({ path, entry }: PlacedEntry, top = ''): ReleaseFile => ({
    path: top + path.toString(),
    mode: entry.kind,
    bytes: byId.get(entry.id) ?? Buffer.alloc(0),
  });
  return {
    files: own.map((one) => fileOf(one)),
    writeArchive() {
      const given = idsGivenBy(installed);
      const comment = [...visited]
        .filter(([id]) => !given.has(id))
        .sort(([a], [b]) => (a < b ? -1 : 1))
        .map(([, { type, bytes }]) => `${type}:${bytes.toString('base64')}`);
      return writeTarGz(
        installed.map((one) => fileOf(one, 'source/')),
        comment.join(' '),
      );
    },
  };
}
