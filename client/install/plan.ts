import { existsSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { join, relative, resolve } from 'node:path';
import { TagshelfError } from '../../registry/errors.js';
import { folderTreeId } from '../../transport/index.js';
import { holdsUsersWork, occupantOf, type Occupant, type Receipt } from '../project/installed.js';
import { identityOf, isLinked, type Lock, type Locked } from '../project/lock.js';
import type { Session } from '../session.js';

/** A folder to change: `entry` goes there, or with none it is removed. */
export interface Step {
  name: string;
  entry: Locked | undefined;
}

export type Condition = 'installed' | 'edited' | 'missing' | 'outdated';

/** Whether what stands at `path` is exactly this entry, which needs no receipt to tell. */
async function holds(session: Session, path: string, occupant: Occupant, entry?: Locked) {
  if (!entry) return false;
  if (isLinked(entry)) {
    const target = await realpath(resolve(session.project, entry.link)).catch(() => undefined);
    return occupant.kind === 'link' && occupant.target === target;
  }
  if (occupant.kind !== 'folder' || existsSync(join(path, '.git'))) return false;
  return (await folderTreeId(path)) === entry.tree;
}

export async function conditionOf(
  session: Session,
  { name, entry }: Step,
  receipt: Receipt | undefined,
  earlier?: Locked,
): Promise<Condition> {
  const path = join(session.packagesFolder, name);
  const occupant = await occupantOf(path);
  const isCurrent = entry !== undefined && receipt?.identity === identityOf(entry);
  if (occupant.kind === 'nothing') return 'missing';
  if (holdsUsersWork(occupant, receipt)) {
    const isPristine =
      (await holds(session, path, occupant, entry)) ||
      (await holds(session, path, occupant, earlier));
    return isPristine ? 'outdated' : 'edited';
  }
  const isRelinked = entry && isLinked(entry) && !(await holds(session, path, occupant, entry));
  return isCurrent && !isRelinked ? 'installed' : 'outdated';
}

/** The folders that must change for `packages/` to match the lock. None loses the user's work. */
export async function planSteps(
  session: Session,
  locks: { before: Lock | null; after: Lock },
  receipts: Map<string, Receipt>,
  force = false,
): Promise<Step[]> {
  const { before, after } = locks;
  const names = [...after.packages.keys(), ...receipts.keys(), ...(before?.packages.keys() ?? [])];
  const steps: Step[] = [];
  const atRisk: string[] = [];
  for (const name of [...new Set(names)].sort()) {
    const step = { name, entry: after.packages.get(name) };
    const receipt = receipts.get(name);
    const condition = await conditionOf(session, step, receipt, before?.packages.get(name));
    if (condition === 'installed') continue;
    const path = relative(session.cwd, join(session.packagesFolder, name));
    if (condition !== 'edited' || force) steps.push(step);
    else if (step.entry && receipt?.identity === identityOf(step.entry))
      session.warn(`${path} has been edited, and is left as it is; --force restores it.`);
    else atRisk.push(path);
  }
  if (atRisk.length === 0) return steps;
  const subject = `${atRisk.join(', ')} ${atRisk.length > 1 ? 'have' : 'has'}`;
  throw new TagshelfError(
    `${subject} been edited, or ${atRisk.length > 1 ? 'were' : 'was'} not installed by Tagshelf. Move your work away, or pass --force to discard it; nothing was changed.`,
  );
}
