import { join } from 'node:path';
import { installStateOf, type InstallState } from '../install/plan.js';
import { readReceipts } from '../project/installed.js';
import { isLinked, isUnmet, labelOf, readLock } from '../project/lock.js';
import { recoverProject } from '../project/transaction.js';
import type { Session } from '../session.js';

export interface InstalledPackage {
  name: string;
  /** For a branch or a folder, what its manifest declares. */
  version: string | null;
  /** `1.2`, `main (3f2a9c1)` or `../tide (linked)`. */
  label: string;
  commit: string | null;
  /** Null for a linked folder. */
  tree: string | null;
  path: string;
  /** Asked for by `tagshelf.json` or the project's manifest. */
  direct: boolean;
  /** How its folder compares with the lock. */
  state: InstallState;
  dependencies: string[];
  /** What it needs that no source has. */
  outside: string[];
}

/** The packages of the lock, by name. */
export async function listInstalled(session: Session): Promise<InstalledPackage[]> {
  await recoverProject(session);
  const lock = await readLock(session.lockFile);
  if (!lock) return [];
  const receipts = await readReceipts(session.packagesFolder);
  const listed: InstalledPackage[] = [];
  for (const [name, entry] of lock.packages) {
    const { commit = null, tree = null } = isLinked(entry) ? {} : entry;
    const needs = entry.dependencies;
    listed.push({
      name,
      version: entry.version,
      label: labelOf(entry),
      commit,
      tree,
      path: join(session.packagesFolder, name),
      direct: lock.requested.has(name) || lock.manifest.some((one) => one.package === name),
      state: await installStateOf(session, { name, entry }, receipts.get(name)),
      dependencies: [...new Set(needs.flatMap((one) => one.package ?? []))].sort(),
      outside: needs.filter(isUnmet).map((one) => one.name),
    });
  }
  return listed;
}
