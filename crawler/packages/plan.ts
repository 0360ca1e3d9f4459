import type { Config } from '../../registry/config.js';
import { pinOf } from '../../registry/lookup.js';
import { problemOf } from '../../registry/problems.js';
import type { Fault, Problem, Release } from '../../registry/schema.js';
import { selectReleases } from '../../registry/tags.js';
import { compareVersions, pickLatest } from '../../registry/versions.js';
import type { Offer, Offers, Wanted } from '../discover/source.js';
import type { Claim } from './claims.js';
import {
  followReleases,
  historyOf,
  operatorWithdrawals,
  TAG_IS_GONE,
  withHistory,
} from './history.js';

export type OperatorSettings = Pick<Config, 'bareTags' | 'withdraw' | 'deprecated'>;

/** What a package's releases will be, and so what has to be read. */
export interface ReleasePlan {
  kept: Release[];
  fresh: Offer[];
  /** What describes the package: its latest release, else its default branch. */
  describedRelease: Wanted | null;
  problems: Problem[];
}

export interface Offered {
  offers: Offers;
  /** Targets that turned out to be no release when they were opened. */
  rejected: ReadonlyMap<string, Fault>;
}

export function namesOf({ name, previous }: Pick<Claim, 'name' | 'previous'>): string[] {
  return previous ? [name, previous.name, ...previous.formerNames] : [name];
}

export const highestFirst = (a: { version: string }, b: { version: string }) =>
  compareVersions(b.version, a.version);

export function wantedOf(release: Release): Wanted {
  return { target: pinOf(release), tag: release.tag, version: release.version };
}

function usableOffers(
  name: string,
  { offers, rejected }: Offered,
  known: Release[],
  rules: OperatorSettings,
) {
  if (offers.kind === 'tags') {
    const tags = offers.tags.map((tag) =>
      rejected.has(tag.target) ? { ...tag, notCommit: true } : tag,
    );
    const { offers: usable, faults } = selectReleases(tags, known, rules.bareTags);
    return {
      usable,
      held: offers.held ?? [],
      problems: faults.map(({ tag, fault }) => problemOf(fault, name, tag)),
    };
  }
  const refused = offers.releases.flatMap((offer) => {
    const fault = rejected.get(offer.target);
    return fault ? [{ ...offer, fault }] : [];
  });
  const refusals = refused.map(({ fault, tag }) => problemOf(fault, name, tag));
  return {
    usable: offers.releases.filter(({ target }) => !rejected.has(target)),
    held: [...(offers.held ?? []), ...refused.map(({ version }) => version)],
    problems: [...(offers.problems ?? []), ...refusals],
  };
}

export function planPackage(claim: Claim, offered: Offered, rules: OperatorSettings): ReleasePlan {
  const earlier = claim.previous?.versions ?? [];
  const known = claim.takeover
    ? earlier.map((release) => withHistory(release, TAG_IS_GONE))
    : earlier;
  const { usable, held, problems } = usableOffers(claim.name, offered, known, rules);
  const { kept, fresh } = followReleases(known, usable, held);

  const all = [
    ...kept.map((release) => {
      const { version, tag, withdrawn, withdrawnBy } = release;
      return { version, tag, target: pinOf(release), withdrawn, withdrawnBy };
    }),
    ...fresh.map((offer) => ({ ...offer, ...historyOf(offer) })),
  ];
  const latest = pickLatest(all.map(operatorWithdrawals(namesOf(claim), rules)).sort(highestFirst));
  const head = offered.offers.kind === 'tags' ? offered.offers.head : null;
  const branch =
    head === null || offered.rejected.has(head) ? null : { target: head, tag: null, version: null };
  const describedRelease = latest
    ? { target: latest.target, tag: latest.tag, version: latest.version }
    : branch;
  return { kept, fresh, describedRelease, problems };
}
