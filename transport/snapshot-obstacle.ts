import { limits } from '../registry/limits.js';
import type { Snapshot } from '../registry/snapshot.js';
import {
  MAX_PATH_LENGTH,
  selectPackageFiles,
  type InstallObstacle,
  type PathEntry,
} from './installable.js';

/** Lists a level at a time, so that its folders share requests. `isWhole` is false if it stopped early. */
async function listFiles(snapshot: Snapshot, top: string, maxFolders: number) {
  const files = new Map<string, PathEntry>();
  let room = maxFolders;
  let isWhole = true;
  for (let level = [top]; level.length > 0;) {
    const folders = files.size > limits.archiveFiles ? [] : level.slice(0, room);
    isWhole &&= folders.length === level.length;
    room -= folders.length;
    const below = folders.map(async (folder) => {
      const listing = await snapshot.list(folder);
      const inner: string[] = [];
      const entries = (listing.kind === 'found' ? listing.value : []).map(async (entry) => {
        const { name, kind, size } = entry;
        const path = folder ? `${folder}/${name}` : name;
        if (kind === 'folder' && !/^\.{0,2}$/.test(name)) return void inner.push(path);
        if (kind === 'submodule') return;
        const file: PathEntry = { path, size };
        files.set(path, file);
        // A target too long to read counts as one that leads out.
        if (kind === 'link')
          file.linkTarget = size > MAX_PATH_LENGTH ? '/' : await snapshot.readLink(entry);
      });
      await Promise.all(entries);
      return inner;
    });
    level = (await Promise.all(below)).flat();
  }
  // Answers come in any order, and the first obstacle must always be the same one.
  return { entries: [...files.keys()].sort().flatMap((path) => files.get(path) ?? []), isWhole };
}

const climbs = ({ linkTarget = '' }: PathEntry) => Buffer.from(linkTarget).includes('..');

/**
 * Why the client would refuse the package in `directory`; null if it would not. No file is read,
 * and only the `maxFolders` folders nearest to the package's root are listed.
 */
export async function findSnapshotObstacle(
  snapshot: Snapshot,
  directory = '',
  maxFolders: number = limits.archiveFiles,
): Promise<InstallObstacle | null> {
  const own = await listFiles(snapshot, directory, maxFolders);
  // A member's link to elsewhere in its repository is installed as a copy.
  const all =
    directory && own.entries.some(climbs) ? await listFiles(snapshot, '', maxFolders) : own;
  const byPath = new Map([...own.entries, ...all.entries].map((entry) => [entry.path, entry]));
  const selection = selectPackageFiles([...byPath.values()], directory);
  if (!('kind' in selection) || selection.kind === 'no-folder') return null;
  // A link that passes through a folder that was not listed only seems to lead out.
  const link = byPath.get(directory ? `${directory}/${selection.path}` : selection.path);
  const isDoubtful = !(own.isWhole && all.isWhole) && link !== undefined && climbs(link);
  return isDoubtful ? null : selection;
}
