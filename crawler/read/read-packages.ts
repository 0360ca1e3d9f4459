import pLimit from 'p-limit';
import { READER_VERSION } from '../../ecosystems/index.js';
import { contentIdsOf } from '../../registry/lookup.js';
import { found, orUnknown, type Outcome } from '../../registry/outcome.js';
import type { Package } from '../../registry/schema.js';
import type { Offers } from '../discover/source.js';
import type { CrawlEvent } from '../options.js';
import type { Claim } from '../packages/claims.js';
import { planPackage, type Rules } from '../packages/plan.js';
import type { ContentFiles } from './checkout-reader.js';
import { readPackage, workFor } from './read-package.js';
import type { Seen, ReadResult } from './read-result.js';

/** Enough to fill shared requests, and few enough that their files fit in memory. */
const PACKAGES_AT_ONCE = 200;
/** Both are lower than any generation of readers, so that the next crawl rereads the package. */
const TO_BE_REREAD = 0;
const STARVED_OF_QUOTA = -1;

export interface ReadOptions {
  rules: Rules;
  content: ContentFiles & { has(id: string): boolean };
  refresh: boolean;
  tell: (event: CrawlEvent) => void;
}

export interface ReadPackagesResult {
  seen: Map<Claim, Seen>;
  unread: { subject: string; reason: string }[];
}

function readerVersionOf(
  previous: Package | null,
  refresh: boolean,
  content: ReadOptions['content'],
): number {
  if (!previous) return READER_VERSION;
  const hasLostContent = contentIdsOf(previous).some((id) => !content.has(id));
  return refresh || hasLostContent ? TO_BE_REREAD : (previous.readerVersion ?? TO_BE_REREAD);
}

function gapIn(offers: Outcome<Offers>): string | undefined {
  if (offers.kind === 'unknown') return offers.reason;
  return offers.kind === 'found' ? offers.value.incomplete : undefined;
}

/** Reads what is new in every package, and only then rereads, so a short quota goes to what is new. */
export async function readPackages(
  checked: ReadonlyMap<Claim, Outcome<Offers>>,
  { rules, content, refresh, tell }: ReadOptions,
): Promise<ReadPackagesResult> {
  const seen = new Map<Claim, Seen>();
  const unread: ReadPackagesResult['unread'] = [];
  // A refresh that a quota cut short is finished, not begun again, or short quotas would never end it.
  const isUnderWay = [...checked].some(
    ([{ previous }, { kind }]) => kind === 'found' && previous?.readerVersion === STARVED_OF_QUOTA,
  );
  for (const [claim, offers] of checked) {
    const readerVersion = readerVersionOf(claim.previous, refresh && !isUnderWay, content);
    const blank = { rejected: new Map(), read: new Map(), description: null, readerVersion };
    seen.set(claim, offers.kind === 'found' ? found({ ...blank, offers: offers.value }) : offers);
    const reason = gapIn(offers);
    if (reason !== undefined) unread.push({ subject: claim.name, reason });
  }

  const sightings = () =>
    [...seen].flatMap(([claim, one]) =>
      one.kind === 'found' ? [{ claim, sighting: one.value }] : [],
    );

  async function pass(step: 'read' | 'reread', due: { claim: Claim; sighting: ReadResult }[]) {
    const reread = step === 'reread';
    let done = 0;
    await pLimit(PACKAGES_AT_ONCE).map(due, async ({ claim, sighting }, rank) => {
      const reading = readPackage(claim, sighting, { rules, content, rank, reread });
      const outcome = await orUnknown(reading.then(found)).finally(() =>
        claim.candidate.remote.close(),
      );
      if (outcome.kind === 'found') {
        seen.set(
          claim,
          reread ? found({ ...outcome.value, readerVersion: READER_VERSION }) : outcome,
        );
      } else {
        unread.push({ subject: claim.name, reason: outcome.reason });
        const readerVersion = outcome.limited ? STARVED_OF_QUOTA : TO_BE_REREAD;
        seen.set(claim, reread ? found({ ...sighting, readerVersion }) : outcome);
      }
      tell({ kind: 'step', step, done: ++done, total: due.length });
    });
  }

  await pass(
    'read',
    sightings().filter(({ claim, sighting }) => {
      return workFor(claim, sighting, planPackage(claim, sighting, rules), false).wanted.length > 0;
    }),
  );
  await pass(
    'reread',
    sightings().filter(({ sighting }) => sighting.readerVersion < READER_VERSION),
  );
  return { seen, unread };
}
