import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { installStateOf, type InstallState } from '../install/plan.js';
import { readReceipts } from '../project/installed.js';
import { identityOf, isLinked, isUnmet, labelOf, readLock } from '../project/lock.js';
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

/** A folder under development changes, so it is read each time. Only that needs the readers. */
async function linkedRoots(session: Session, name: string, link: string): Promise<string[]> {
  const { readLinkedFolder } = await import('../read-folder.js');
  const { rootsOf } = await import('../../ecosystems/index.js');
  return rootsOf((await readLinkedFolder(session, name, link)).reading);
}

/** The folders in which a language looks for the installed modules. */
export async function loadPath(session: Session): Promise<string[]> {
  await recoverProject(session);
  const lock = await readLock(session.lockFile);
  const receipts = await readReceipts(session.packagesFolder);
  const folders: string[] = [];
  for (const [name, entry] of lock?.packages ?? []) {
    const receipt = receipts.get(name);
    const isThere = existsSync(join(session.packagesFolder, name));
    if (!isThere || receipt?.identity !== identityOf(entry)) {
      session.warn(`${name} is not installed as the lock has it. Run "tagshelf install".`);
    }
    const roots = isLinked(entry)
      ? await linkedRoots(session, name, entry.link)
      : (receipt?.roots ?? []);
    folders.push(...roots.map((root) => join(session.packagesFolder, name, root)));
  }
  return folders;
}
