import { WorkspaceReader } from '../../ecosystems/index.js';
import { pinOf } from '../../registry/lookup.js';
import { getOrMake } from '../../registry/maps.js';
import type { Snapshot } from '../../registry/snapshot.js';
import {
  hashedObjects,
  objectStoreOf,
  openRawObjects,
  packBytes,
  treeSnapshot,
  UnreadableTree,
  type RawObjects,
} from '../../transport/index.js';
import type { Candidate } from '../discover/source.js';
import type { MirrorItem } from './ledger.js';
import type { CommitFiles } from './pack-release.js';

export interface RepositoryFiles {
  /** Reading a release whose files are gone throws `UnreadableTree`. */
  open(item: MirrorItem): Promise<CommitFiles>;
  /** What its fetched objects take on the disk. */
  bytes: number;
  close: () => void;
}

const refuse = () =>
  Promise.reject(new UnreadableTree('is gone, or cannot be fetched without a login'));
const NO_OBJECTS: RawObjects = { read: refuse, sizes: refuse };

/**
 * Brings releases to this machine: the commits of a repository in one fetch, and archives one by
 * one as they are opened. What has been fetched before is not fetched again.
 */
export async function fetchRepositoryFiles(
  { name, repository, remote }: Candidate,
  items: MirrorItem[],
  signal: AbortSignal,
): Promise<RepositoryFiles> {
  const commits = items.flatMap(({ release: { commit, tag } }) =>
    commit === null ? [] : [{ target: commit, tag }],
  );
  const gitDir = commits.length > 0 ? await remote.fetchCommits?.(commits) : undefined;
  // A repository on this machine may have no folder of packs.
  const bytes = gitDir ? await packBytes(gitDir).catch(() => 0) : 0;
  const git = gitDir ? openRawObjects(gitDir, signal) : undefined;
  const gitStore = git && objectStoreOf(git);
  const snapshots = new Map<string, Snapshot>();
  const repositoryUrl = repository?.url ?? null;
  const workspaces = new WorkspaceReader({
    packageName: name,
    repositoryName: name,
    repositoryUrl,
  });
  return {
    async open({ release }) {
      const { commit, tree, tag, version } = release;
      if (commit !== null && git && gitStore) {
        const snapshot = getOrMake(snapshots, tree, () => treeSnapshot(gitStore, tree));
        return { objects: git, snapshot, workspaces };
      }
      const archive = await remote.openArchive?.({ target: pinOf(release), tag, version });
      const objects = archive ? hashedObjects(await archive.rawObjects(), tree) : NO_OBJECTS;
      return { objects, snapshot: treeSnapshot(objectStoreOf(objects), tree), workspaces };
    },
    bytes,
    close: () => git?.close(),
  };
}
