import { posix } from 'node:path';
import { RateLimited, Unavailable } from '../../registry/outcome.js';
import { fault } from '../../registry/problems.js';
import type { Fault } from '../../registry/schema.js';
import type { Snapshot } from '../../registry/snapshot.js';
import { clip, plain } from '../../registry/text.js';
import {
  describeObstacle,
  findSnapshotObstacle,
  type InstallObstacle,
} from '../../transport/index.js';

/** What one query to GitHub holds. */
const MAX_FOLDERS_IN_A_CRAWL = 500;

const FIXES: Partial<Record<InstallObstacle['kind'], string>> = {
  'escaping-link': 'Keep the link out of git, or put a copy in its place',
  'too-large': 'Keep large or generated files out of git',
};

/** Why the client would refuse these files. `file` is from the repository's root. */
export async function findInstallFault(
  snapshot: Snapshot,
  directory = '',
  maxFolders?: number,
): Promise<Fault | null> {
  const obstacle = await findSnapshotObstacle(snapshot, directory, maxFolders);
  if (!obstacle) return null;
  const path = clip(plain(obstacle.path), 500);
  return fault(
    'not-installable',
    `"tagshelf install" refuses it: it ${describeObstacle({ ...obstacle, path })}.`,
    `${FIXES[obstacle.kind] ?? 'Rename or remove that file'}, and tag a new release.`,
    path ? { file: posix.join(directory, path) } : {},
  );
}

/** Costs a bounded amount of quota. A folder that the host cannot list keeps no release out of the index. */
export function findInstallFaultInCrawl(snapshot: Snapshot, directory?: string) {
  return findInstallFault(snapshot, directory, MAX_FOLDERS_IN_A_CRAWL).catch((error: unknown) => {
    if (error instanceof Unavailable && !(error instanceof RateLimited)) return null;
    throw error;
  });
}
