import { realpath } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { TagshelfError } from '../../registry/errors.js';
import type { Session } from '../session.js';
import { exclusively } from '../store/exclusive.js';
import { hasUnfinishedWork, rollBack } from './transaction.js';

/** A cloned project could hold a link that makes an install write anywhere. */
async function refuseStrayFolder({ project, packagesFolder, isFolderChosen }: Session) {
  const place = await realpath(packagesFolder).catch(() => null);
  if (isFolderChosen || place === null || place.startsWith(join(await realpath(project), sep)))
    return;
  throw new TagshelfError(
    `${packagesFolder} leads out of the project, to ${place}. If you mean that, set TAGSHELF_DIR to it.`,
  );
}

/** Runs `work` as the only one to change the project, after undoing what a killed run left. */
export function changingProject<T>(session: Session, work: () => Promise<T>): Promise<T> {
  return exclusively(session, session.project, async () => {
    await refuseStrayFolder(session);
    rollBack(session);
    return work();
  });
}

/** Makes sure that what is read next is not half of a change. */
export async function settleProject(session: Session): Promise<void> {
  if (hasUnfinishedWork(session)) await changingProject(session, () => Promise.resolve());
}
