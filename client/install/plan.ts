import { existsSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { join, relative, resolve } from 'node:path';
import { TagshelfError } from '../../registry/errors.js';
import { listFirst } from '../../registry/text.js';
import { folderTreeId } from '../../transport/index.js';
import {
  editedFiles,
  hasDigest,
  hasUsersWork,
  contentsAt,
  type PathContents,
  type Receipt,
} from '../project/installed.js';
import { identityOf, isLinked, type Lockfile, type LockEntry } from '../project/lock.js';
import type { Session } from '../session.js';

/** A folder to change: `entry` goes there, or with none it is removed. */
export interface InstallStep {
  name: string;
  entry: LockEntry | undefined;
}

export type InstallState = 'installed' | 'edited' | 'missing' | 'outdated';

/** Whether `path` is exactly this entry. It needs no receipt. */
async function isExactly(
  session: Session,
  path: string,
  contents: PathContents,
  entry?: LockEntry,
) {
  if (!entry) return false;
  if (isLinked(entry)) {
    const target = await realpath(resolve(session.project, entry.link)).catch(() => undefined);
    return contents.kind === 'link' && contents.target === target;
  }
  if (contents.kind !== 'folder' || existsSync(join(path, '.git'))) return false;
  if (!entry.directory && (await folderTreeId(path)) === entry.tree) return true;
  // A member has no tree id of its own in the lock.
  const { cachedPackage } = await import('../store/store.js');
  const cached = await cachedPackage(session, entry);
  return cached?.tree === entry.tree && hasDigest(contents.files, cached.digest);
}

export async function installStateOf(
  session: Session,
  { name, entry }: InstallStep,
  receipt: Receipt | undefined,
  earlier?: LockEntry,
): Promise<InstallState> {
  const path = join(session.packagesFolder, name);
  const contents = await contentsAt(path);
  const isCurrent = entry !== undefined && receipt?.identity === identityOf(entry);
  if (contents.kind === 'nothing') return 'missing';
  if (hasUsersWork(contents, receipt)) {
    const isPristine =
      (await isExactly(session, path, contents, entry)) ||
      (await isExactly(session, path, contents, earlier));
    return isPristine ? 'outdated' : 'edited';
  }
  const isRelinked = entry && isLinked(entry) && !(await isExactly(session, path, contents, entry));
  return isCurrent && !isRelinked ? 'installed' : 'outdated';
}

/** The folders that must change for `packages/` to match the lock. None loses the user's work. */
export async function planSteps(
  session: Session,
  locks: { before: Lockfile | null; after: Lockfile },
  receipts: Map<string, Receipt>,
  force = false,
): Promise<InstallStep[]> {
  const { before, after } = locks;
  const names = [...after.packages.keys(), ...receipts.keys(), ...(before?.packages.keys() ?? [])];
  const steps: InstallStep[] = [];
  const atRisk: string[] = [];
  for (const name of [...new Set(names)].sort()) {
    const step = { name, entry: after.packages.get(name) };
    const receipt = receipts.get(name);
    const condition = await installStateOf(session, step, receipt, before?.packages.get(name));
    if (condition === 'installed') continue;
    if (condition !== 'edited' || force) {
      steps.push(step);
      continue;
    }
    const finding = await describeEdits(session, name, receipt);
    if (step.entry && receipt?.identity === identityOf(step.entry))
      session.warn(`${finding}, and is left as it is; --force restores it.`);
    else atRisk.push(finding);
  }
  if (atRisk.length === 0) return steps;
  throw new TagshelfError(
    `${atRisk.join('; ')}. Move your work away, or pass --force to discard it; nothing was changed.`,
  );
}

async function describeEdits(session: Session, name: string, receipt: Receipt | undefined) {
  const path = join(session.packagesFolder, name);
  const contents = await contentsAt(path);
  const edited = contents.kind === 'folder' ? editedFiles(contents.files, receipt) : [];
  const detail = edited.length > 0 ? ` (${listFirst(edited)})` : '';
  const how = receipt
    ? `has been edited${detail}`
    : 'has been edited, or was not installed by Tagshelf';
  return `${relative(session.cwd, path)} ${how}`;
}
