import { hashedObjects, listReleaseTree } from '../../transport/index.js';
import type { Session } from '../session.js';
import { downloadArchive } from './fetch-archive.js';
import type { FetchedTree } from './package-files.js';

/**
 * A release's files from a mirror's source archive, without git. They are found by walking down
 * from the pinned tree id, so the mirror need not be trusted: any other files throw `UnreadableTree`.
 */
export async function fetchMirrored(
  session: Session,
  url: string,
  { tree, directory }: { tree: string; directory?: string },
  scratch: string,
): Promise<FetchedTree> {
  const archive = await downloadArchive(session, { url }, tree, scratch);
  const objects = hashedObjects(await archive.rawObjects(), tree);
  const { entries, submodules } = await listReleaseTree(objects, tree, directory);
  const sizeOf = async (id: string) => (await objects.sizes([id]).catch(() => []))[0];
  return {
    tree,
    // One small blob may stand for many files, so their sizes must count towards the limit.
    entries: await Promise.all(
      entries.map(async (one) => ({ ...one, size: await sizeOf(one.id) })),
    ),
    submodules,
    read: (wanted) => objects.read(wanted.map(({ id }) => id)),
  };
}
