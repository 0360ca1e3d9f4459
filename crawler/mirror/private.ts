import pLimit from 'p-limit';
import { orUnknown } from '../../registry/outcome.js';
import type { Status } from '../../registry/status.js';
import { count } from '../../registry/text.js';
import type { CrawlRun } from '../run.js';
import type { MirrorLedger } from './ledger.js';
import { needsFiles } from './pack-release.js';
import { notMirroredYet, type MirrorQueue } from './queue.js';

const CHECKS_AT_ONCE = 8;

/**
 * Takes private repositories out of the queue, and says so when one has a new package. Gives those
 * that could not be asked, which are left out too.
 */
export async function leaveOutPrivate(
  queue: MirrorQueue,
  ledger: MirrorLedger,
  { data, onProgress }: CrawlRun,
): Promise<Status['unread']> {
  const known = new Set(data.previous?.packages.map(({ name }) => name));
  const added = new Set<string>();
  const unread = await pLimit(CHECKS_AT_ONCE).map([...queue], async ([candidate, items]) => {
    const { isPrivate, needsLogin } = candidate;
    if (!isPrivate) {
      if (!needsLogin || !items.some((item) => needsFiles(item, ledger))) return [];
      const answer = await orUnknown(
        needsLogin().then((value) => ({ kind: 'found', value }) as const),
      );
      if (answer.kind === 'unknown') {
        queue.delete(candidate);
        return notMirroredYet(items, answer.reason);
      }
      if (!answer.value) return [];
    }
    queue.delete(candidate);
    for (const { pkg } of items) if (!known.has(pkg.name)) added.add(pkg.name);
    return [];
  });
  const [example] = [...added].sort();
  if (example !== undefined) {
    const message = `The mirror leaves out ${count(added.size, 'private package')}, such as ${example}. If the site is private too, set mirrorPrivate: true.`;
    onProgress({ kind: 'warning', message });
  }
  return unread.flat();
}
