import type { Config } from '../../registry/config.js';
import { pinOf } from '../../registry/lookup.js';
import type { Problem, Release } from '../../registry/schema.js';
import { compareVersions, pickLatest } from '../../registry/versions.js';
import type { Offer, Wanted } from '../discover/source.js';
import type { Claim } from './claims.js';
import {
  followReleases,
  historyOf,
  operatorWithdrawals,
  TAG_IS_GONE,
  withHistory,
} from './history.js';

export type OperatorSettings = Pick<Config, 'withdraw' | 'deprecated'>;

/** What a package's source offers now. */
export interface PackageOffers {
  /** One for each version. */
  releases: Offer[];
  /** Versions that are still listed but unusable now. The index keeps them as they were. */
  held: string[];
  /** The default branch, which describes a package that has no release. */
  branch: Wanted | null;
  problems: Problem[];
}

/** What a package's releases will be, and so what has to be read. */
export interface ReleasePlan {
  kept: Release[];
  fresh: Offer[];
  /** What describes the package: its latest release, else its default branch. */
  describedRelease: Wanted | null;
}

export function namesOf({ name, previous }: Pick<Claim, 'name' | 'previous'>): string[] {
  return previous ? [name, previous.name, ...previous.formerNames] : [name];
}

export const highestFirst = (a: { version: string }, b: { version: string }) =>
  compareVersions(b.version, a.version);

export function wantedOf(release: Release): Wanted {
  const { tag, version, directory } = release;
  return { target: pinOf(release), tag, version, directory };
}

export function planPackage(
  claim: Claim,
  offers: PackageOffers,
  rules: OperatorSettings,
): ReleasePlan {
  const earlier = claim.previous?.versions ?? [];
  const known = claim.takeover
    ? earlier.map((release) => withHistory(release, TAG_IS_GONE))
    : earlier;
  const { kept, fresh } = followReleases(known, offers.releases, offers.held);

  const all = [
    ...kept.map((release) => {
      const { version, tag, directory, withdrawn, withdrawnBy } = release;
      return { version, tag, directory, target: pinOf(release), withdrawn, withdrawnBy };
    }),
    ...fresh.map((offer) => ({ ...offer, ...historyOf(offer) })),
  ];
  const latest = pickLatest(all.map(operatorWithdrawals(namesOf(claim), rules)).sort(highestFirst));
  if (!latest) return { kept, fresh, describedRelease: offers.branch };
  const { target, tag, version, directory } = latest;
  return { kept, fresh, describedRelease: { target, tag, version, directory } };
}
