// What the crawls could check, and when. It changes by itself, and so is kept out of the index.
import * as z from 'zod';
import { dataPaths } from './data-folder.js';
import { readIfPresent } from './files.js';
import type { Index } from './schema.js';

const time = z.iso.datetime({ offset: true });

export const statusSchema = z.object({
  /** When a crawl last checked anything. */
  checkedAt: time,
  /** When a crawl last ran, even if it could check nothing. The first release did not record it. */
  crawledAt: time.optional(),
  /** Whether the last crawl of all sources could check everything. */
  complete: z.boolean(),
  /** When a crawl last checked everything. Absent if that is not known. */
  lastCompleteAt: time.optional(),
  /** When the present run of incomplete crawls began. */
  incompleteSince: time.optional(),
  /** Packages and sources that the crawl could not check. */
  unread: z.array(z.object({ subject: z.string(), reason: z.string() })).default([]),
  stars: z.array(z.tuple([z.string(), z.number()])).default([]),
});

export type Status = z.infer<typeof statusSchema>;

/** What one crawl found out. */
export interface CrawlCoverage extends Pick<Status, 'unread' | 'stars'> {
  /** False if no package answered. */
  checkedAny: boolean;
  /** It was asked to check only some packages. */
  partial?: boolean;
}

const lastRun = (status: Status) => Date.parse(status.crawledAt ?? status.checkedAt);

async function readStatusFile(path: string): Promise<Status | null> {
  const bytes = await readIfPresent(path);
  try {
    const status = bytes && statusSchema.parse(JSON.parse(bytes.toString()));
    const isPlainRecord = status?.complete && !status.crawledAt;
    return isPlainRecord ? { ...status, lastCompleteAt: status.checkedAt } : status;
  } catch {
    return null;
  }
}

/** The newest evidence of a check: the cache's, a committed record, or the index's own date. */
export async function readStatus(folder: string, index: Index): Promise<Status> {
  const paths = dataPaths(folder);
  const cached = await readStatusFile(paths.status);
  const recorded = await readStatusFile(paths.lastCheck);
  const changed = { checkedAt: index.updatedAt, complete: true, unread: [], stars: [] };
  const records = [recorded, cached].filter((record) => record !== null);
  const newest = records.reduce<Status>(
    (best, next) => (lastRun(next) >= lastRun(best) ? next : best),
    changed,
  );
  const [lastCompleteAt] = records
    .flatMap((record) => record.lastCompleteAt ?? [])
    .sort((a, b) => Date.parse(b) - Date.parse(a));
  return { ...newest, lastCompleteAt, stars: cached?.stars ?? [] };
}

/** The status after a crawl. `earlier` is null before the first. */
export function nextStatus(earlier: Status | null, crawl: CrawlCoverage, now: string): Status {
  const { partial, checkedAny } = crawl;
  const times = { checkedAt: now, crawledAt: now };
  if (!partial && crawl.unread.length === 0)
    return { ...times, complete: true, lastCompleteAt: now, unread: [], stars: crawl.stars };

  const unread = [...(partial ? (earlier?.unread ?? []) : []), ...crawl.unread];
  const complete = crawl.unread.length === 0 && earlier?.complete === true;
  return {
    ...times,
    ...(!checkedAny && earlier && { checkedAt: earlier.checkedAt }),
    complete,
    lastCompleteAt: earlier?.lastCompleteAt,
    incompleteSince: complete ? undefined : (earlier?.incompleteSince ?? now),
    unread: [...new Map(unread.map((one) => [one.subject, one])).values()],
    stars: [...new Map([...(earlier?.stars ?? []), ...crawl.stars])],
  };
}
