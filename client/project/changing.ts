import type { Session } from '../session.js';
import { exclusively } from '../store/exclusive.js';
import { hasUnfinishedWork, rollBack } from './transaction.js';

/** Runs `work` as the only one to change the project, after undoing what a killed run left. */
export function changingProject<T>(session: Session, work: () => Promise<T>): Promise<T> {
  return exclusively(session, session.project, async () => {
    rollBack(session);
    return work();
  });
}

/** Makes sure that what is read next is not half of a change. */
export async function settleProject(session: Session): Promise<void> {
  if (hasUnfinishedWork(session)) await changingProject(session, () => Promise.resolve());
}
