import { dataPaths, readIndex } from '../../../registry/data-folder.js';
import { readIfPresent, writeAtomically } from '../../../registry/files.js';
import { formatTime } from '../../../registry/index-file.js';
import { readStatus, type Status } from '../../../registry/status.js';

const QUIET_DAYS = 30;
const DAY_MS = 86_400_000;

/** A record that is absent or damaged counts as none, and the next one replaces it. */
async function recordedTime(path: string): Promise<number> {
  const text = (await readIfPresent(path))?.toString() ?? '';
  return Date.parse(/"checkedAt":\s*"([^"]*)"/.exec(text)?.[1] ?? '') || 0;
}

/**
 * Writes a record of this check if the registry has been quiet for 30 days, and gives the message
 * to commit it with. The dates come from the files, because a runner's checkout has no history.
 * A crawl that could check nothing leaves no record.
 */
export async function recordCheckIfDue(
  data: string,
  complete: boolean,
  now: Date,
): Promise<string | null> {
  const index = await readIndex(data);
  if (!index) return null;
  const path = dataPaths(data).lastCheck;
  const lastCommit = Math.max(Date.parse(index.updatedAt), await recordedTime(path));
  if (now.getTime() - lastCommit < QUIET_DAYS * DAY_MS) return null;
  const { checkedAt, crawledAt = checkedAt } = await readStatus(data, index);
  if (checkedAt !== crawledAt) return null;
  const record = { checkedAt: formatTime(now), complete };
  await writeAtomically(path, `${JSON.stringify(record, null, 2)}\n`);
  const subject = `Record ${complete ? 'a' : 'an incomplete'} check of the registry`;
  return `${subject}\n\nThe index last changed on ${index.updatedAt.slice(0, 10)}.\n`;
}

/** Since when there has been no complete check, if that is more than a day; else null. */
export function overdueSince(status: Status, now: Date): string | null {
  const since = status.lastCompleteAt ?? status.incompleteSince;
  return since && now.getTime() - Date.parse(since) > DAY_MS ? since : null;
}
