import pLimit from 'p-limit';
import { hasOutdatedReading } from '../../ecosystems/index.js';
import type { ContentStore } from '../../registry/content-store.js';
import { contentIdsOf } from '../../registry/lookup.js';
import { found, orUnknown, type Outcome } from '../../registry/outcome.js';
import type { Package } from '../../registry/schema.js';
import { compareText } from '../../registry/versions.js';
import type { Offers } from '../discover/source.js';
import type { Claim } from '../packages/claims.js';
import { planPackage } from '../packages/plan.js';
import type { CrawlRun } from '../run.js';
import { readPackage, pendingReads } from './read-package.js';
import type { ReadResult } from './read-result.js';

/** Enough to fill shared requests, and few enough that their files fit in memory. */
const PACKAGES_AT_ONCE = 200;

export interface ReadPackagesResult {
  seen: Map<Claim, Outcome<ReadResult>>;
  unread: { subject: string; reason: string }[];
}

function needsRereading(pkg: Package, refresh: boolean, content: ContentStore): boolean {
  return refresh || hasOutdatedReading(pkg) || contentIdsOf(pkg).some((id) => !content.has(id));
}

function gapIn(offers: Outcome<Offers>): string | undefined {
  if (offers.kind === 'unknown') return offers.reason;
  return offers.kind === 'found' ? offers.value.incomplete : undefined;
}

/** Reads what is new in every package, and only then rereads, so a short quota goes to what is new. */
export async function readPackages(
  checked: ReadonlyMap<Claim, Outcome<Offers>>,
  { settings: rules, data: { content }, options: { refresh = false }, onProgress }: CrawlRun,
): Promise<ReadPackagesResult> {
  const seen = new Map<Claim, Outcome<ReadResult>>();
  const unread: ReadPackagesResult['unread'] = [];
  // A refresh that a quota cut short is finished, not begun again, or short quotas would never end it.
  const isUnderWay = [...checked].some(
    ([{ previous }, { kind }]) => kind === 'found' && previous?.rereadInterrupted,
  );
  for (const [claim, offers] of checked) {
    const isDue = claim.previous && needsRereading(claim.previous, refresh && !isUnderWay, content);
    const blank = {
      rejected: new Map(),
      read: new Map(),
      description: null,
      reread: isDue ? 'due' : 'no',
    } as const;
    seen.set(claim, offers.kind === 'found' ? found({ ...blank, offers: offers.value }) : offers);
    const reason = gapIn(offers);
    if (reason !== undefined) unread.push({ subject: claim.name, reason });
  }

  const results = () =>
    [...seen].flatMap(([claim, one]) =>
      one.kind === 'found' ? [{ claim, result: one.value }] : [],
    );

  async function pass(step: 'read' | 'reread', due: { claim: Claim; result: ReadResult }[]) {
    const reread = step === 'reread';
    let done = 0;
    await pLimit(PACKAGES_AT_ONCE).map(due, async ({ claim, result }, rank) => {
      const reading = readPackage(claim, result, { rules, content, rank, reread });
      const outcome = await orUnknown(reading.then(found)).finally(() =>
        claim.candidate.remote.close(),
      );
      if (outcome.kind === 'found') {
        seen.set(claim, reread ? found({ ...outcome.value, reread: 'done' }) : outcome);
      } else {
        unread.push({ subject: claim.name, reason: outcome.reason });
        const state = outcome.limited ? 'interrupted' : 'due';
        seen.set(claim, reread ? found({ ...result, reread: state }) : outcome);
      }
      onProgress({ kind: 'step', step, done: ++done, total: due.length });
    });
  }

  await pass(
    'read',
    results().filter(({ claim, result }) => {
      return (
        pendingReads(claim, result, planPackage(claim, result, rules), false).wanted.length > 0
      );
    }),
  );
  await pass(
    'reread',
    results().filter(({ result }) => result.reread === 'due'),
  );
  return { seen, unread: unread.sort((a, b) => compareText(a.subject, b.subject)) };
}
