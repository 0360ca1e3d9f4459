import { ecosystemOf, type PackageIdentity } from '../../ecosystems/index.js';
import { isSameRepository } from '../../registry/identity.js';
import { isSafeName } from '../../registry/names.js';
import { problemOf } from '../../registry/problems.js';
import type { Claimant, Package, Problem } from '../../registry/schema.js';
import { isAcceptedClaimant, type Claim, type RepositoryClaim } from './claims.js';
import { ownName, type PackagePlace } from './group-releases.js';
import { badMemberName, memberNameTaken } from './name-faults.js';

/** `sea-tide` for `@sea/tide`. With no name of its own, the repository's and its path: `sys-mount`. */
export function memberName(
  place: PackagePlace,
  { packageName, repositoryName }: Pick<PackageIdentity, 'packageName' | 'repositoryName'>,
): string {
  const written =
    ownName(place) ?? ecosystemOf(place.manifest)?.workspaces?.nameOf?.(place.directory);
  if (written === undefined)
    return `${packageName}-${place.directory.toLowerCase().replaceAll('/', '-')}`;
  const whole = repositoryName.toLowerCase();
  const prefix = whole.endsWith(packageName) ? whole.slice(0, -packageName.length) : '';
  const parts = written.toLowerCase().replace(/^@/, '').split('/');
  return parts
    .map((part) => (part.startsWith(prefix) && part !== prefix ? part.slice(prefix.length) : part))
    .join('-');
}

/** Who has each name in the previous index. */
export interface NameHolders {
  byName: Map<string, Package>;
  /** Packages whose repository is certainly no longer listed. */
  gone: Set<Package>;
  isExcluded(name: string): boolean;
}

export interface MemberClaim {
  /** Absent if it can have no name. */
  claim?: Claim;
  problem?: Problem;
  /** Set if it must wait for `accept` to have the name of a package that has gone. */
  waiting?: [Package, Claimant];
}

export function memberClaim(
  repository: RepositoryClaim,
  name: string,
  previous: Package | null,
  takeover = false,
): Claim {
  const { source, candidate } = repository;
  // The host's description and topics are of the repository as a whole.
  const about = { license: candidate.about.license ?? null };
  return { name, source, candidate: { ...candidate, about, member: true }, previous, takeover };
}

/** Gives a member the name that it asks for, unless another package in the index has it. */
export function claimMemberName(
  name: string,
  previous: Package | null,
  repository: RepositoryClaim,
  holders: NameHolders,
): MemberClaim {
  const origin = repository.candidate.repository ?? { url: repository.source, id: null };
  // One that was renamed to a name that it cannot have goes on under its old one.
  const asBefore = previous ? memberClaim(repository, previous.name, previous) : undefined;
  if (holders.isExcluded(name)) return { claim: asBefore };
  if (!isSafeName(name))
    return { claim: asBefore, problem: problemOf(badMemberName(name, origin.url), name) };
  const holder = holders.byName.get(name);
  if (!holder || holder === previous) return { claim: memberClaim(repository, name, previous) };
  if (previous || holder.name !== name || !holders.gone.has(holder)) {
    return {
      claim: asBefore,
      problem: problemOf(
        memberNameTaken(name, origin.url, holder.repository?.url ?? holder.source),
        name,
      ),
    };
  }
  const claimant = { name, url: origin.url, id: origin.id };
  // Accepting a repository in another's place is accepting its members too.
  const replaced = repository.takeover ? repository.previous?.repository : null;
  const isAccepted =
    isAcceptedClaimant(holder, claimant) ||
    (replaced && holder.repository && isSameRepository(replaced, holder.repository));
  return isAccepted
    ? { claim: memberClaim(repository, name, holder, true) }
    : { waiting: [holder, claimant] };
}

/**
 * Of packages that ask for one free name in the same crawl, a repository's own comes first, then
 * members in the order given. Gives the problem of each member that must do without.
 */
export function refuseRepeatedNames(claims: Claim[]): Map<Claim, Problem> {
  const isNewName = ({ candidate, previous, name }: Claim) =>
    candidate.member === true && previous?.name !== name;
  const winners = new Map(
    claims.filter((claim) => !isNewName(claim)).map((claim) => [claim.name, claim]),
  );
  const refused = new Map<Claim, Problem>();
  const urlOf = ({ candidate, source }: Claim) => candidate.repository?.url ?? source;
  for (const claim of claims.filter(isNewName)) {
    const { name } = claim;
    const winner = winners.get(name);
    if (winner)
      refused.set(claim, problemOf(memberNameTaken(name, urlOf(claim), urlOf(winner)), name));
    else winners.set(name, claim);
  }
  return refused;
}
