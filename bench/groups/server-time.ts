import type { Bench } from '../bench.js';
import { Organization } from '../fixtures/organization.js';
import { composerPackage } from '../fixtures/packages.js';
import { ServerTime } from '../fixtures/stand-in.js';
import { Tagshelf } from '../measure/tagshelf.js';
import { busiestMinute, cost } from '../measure/traffic.js';
import { counted, duration, type BenchRow } from '../row.js';
import { freshFolder, RELEASES, scaled } from '../settings.js';

/** Enough, at this slowness, that one page of its annotated tags passes the cut-off. */
const SLOW = { releases: 40, slowness: 30 };

/** Crawls a stand-in that charges time by the object, and enforces GitHub's limits on that time. */
export function serverTimeRows(bench: Bench): Promise<BenchRow[]> {
  const total = scaled(200, bench);
  // Its own runner keeps these crawls out of the rows on the quick stand-in's heaviest request.
  const tagshelf = new Tagshelf(bench);
  return Organization.use(async (organization) => {
    // The second repository has annotated tags, and only package 0 needs no other's later releases.
    organization.add(composerPackage(1));
    organization.add(composerPackage(0), SLOW.releases, SLOW.slowness);
    for (let serial = 2; serial < total; serial++) organization.add(composerPackage(serial));
    organization.publishNotes();
    const data = await freshFolder('server-time');
    const rows: BenchRow[] = [];
    for (const [work, mayTimeOut] of [
      [
        `Server time by the object: ${total} repositories of ${RELEASES} tags with release notes, one large and slow, cold`,
        true,
      ],
      ['The same, nothing changed', true],
      ['The same, nothing changed again', false],
    ] as const) {
      const limits = (organization.github.serverTime = new ServerTime());
      const crawl = await tagshelf.crawl(organization, data);
      rows.push({
        work,
        measured: `${cost(crawl)}; ${counted(limits.timeouts, 'timeout')}, ${counted(limits.refusals, 'secondary limit')}; ${duration(busiestMinute(crawl.requests).ms)} in the busiest minute`,
        target: mayTimeOut ? 'complete, no secondary limit' : 'no timeout, no secondary limit',
        met: limits.refusals === 0 && (mayTimeOut || limits.timeouts === 0),
      });
    }
    return rows;
  });
}
