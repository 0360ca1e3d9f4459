import {
  identityKeys,
  isSameOrigin,
  isSameRepository,
  type Origin,
} from '../../registry/identity.js';
import { packagesByName } from '../../registry/lookup.js';
import { append, groupBy } from '../../registry/maps.js';
import { isSafeName } from '../../registry/names.js';
import { problemOf } from '../../registry/problems.js';
import type { Claimant, Package, Problem } from '../../registry/schema.js';
import { compareText } from '../../registry/versions.js';
import type { Candidate, SourceListing } from '../discover/source.js';
import { badName, nameTaken } from './name-faults.js';

/** A candidate that has been given a package's name. */
export interface Claim {
  name: string;
  source: string;
  candidate: Candidate;
  /** The package whose history it continues. */
  previous: Package | null;
  /** It is another repository, which the operator has accepted in that package's place. */
  takeover: boolean;
}

/** A candidate, with the package that has its name if there is one, and its other packages. */
export interface RepositoryClaim extends Claim {
  members: Package[];
  /** Set if only its members can be listed. The problem applies if it has a main package too. */
  nameRefusal?: { problem?: Problem };
}

/** The packages of a repository that are in the index. Those of one that it replaces are not. */
export function knownPackages({ previous, takeover, members }: RepositoryClaim): Package[] {
  return previous && !takeover ? [previous, ...members] : members;
}

export interface Claims {
  claims: RepositoryClaim[];
  /** Packages that no candidate continues. Those not `gone` could not be checked. */
  unclaimed: { previous: Package; gone: boolean }[];
  /** Other repositories that want a package's name, and must wait for `accept`. */
  claimants: Map<Package, Claimant[]>;
  problems: Problem[];
}

/** A candidate, with the name that it asks for. */
interface Applicant extends Origin {
  name: string;
  candidate: Candidate;
  /** Of its source, in the order of search. */
  position: number;
}

/** The first applicant for a name is not the repository whose package has that name. */
interface Conflict {
  applicant: Applicant;
  holder: Package;
  claimant: Claimant;
  isAccepted: boolean;
}

/** Another index lists each member itself. Any other source lists repositories, and members go with them. */
const listsMembers = ({ source }: Applicant) => source.startsWith('index:');

const urlOf = ({ repository, source }: Origin) => repository?.url ?? source;

/** The previous index's packages, held against today's listings. */
class KnownPackages {
  readonly byName: Map<string, Package>;
  readonly hasIncompleteListing: boolean;
  readonly #byIdentity: Map<string, Package[]>;
  readonly #sources: Set<string>;
  readonly #hasMembers: boolean;

  constructor(
    readonly all: Package[],
    private readonly listings: SourceListing[],
  ) {
    this.byName = packagesByName(all);
    this.hasIncompleteListing = listings.some(({ incomplete }) => incomplete !== undefined);
    this.#byIdentity = groupBy(all, (pkg) => identityKeys(pkg.repository));
    this.#hasMembers = all.some(({ member }) => member);
    this.#sources = new Set(listings.map(({ source }) => source));
  }

  /** Its source did not show whether it is still there. */
  isUnchecked(pkg: Package): boolean {
    const listing = this.listings.find(({ source }) => source === pkg.source);
    if (!listing) return this.hasIncompleteListing;
    const hasBadEntry = listing.problems?.some((problem) => problem.package === pkg.name);
    return listing.incomplete !== undefined || hasBadEntry === true;
  }

  /** A source that is down does not lose its names to a later one. */
  isReservedFrom(pkg: Package, applicant: Applicant): boolean {
    const position = this.listings.findIndex(({ source }) => source === pkg.source);
    return position !== -1 && position < applicant.position && this.isUnchecked(pkg);
  }

  isContinuedBy(pkg: Package, applicant: Applicant): boolean {
    return isSameOrigin(pkg, applicant, this.#sources) && !this.isReservedFrom(pkg, applicant);
  }

  /** The package that has the applicant's name, if it came from the same repository. */
  heldBy(applicant: Applicant): Package | undefined {
    const holder = this.byName.get(applicant.name);
    if (!holder || (holder.member && !listsMembers(applicant))) return undefined;
    return this.isContinuedBy(holder, applicant) ? holder : undefined;
  }

  /** The packages that came from the applicant's repository under any name, missing ones last. */
  from(applicant: Applicant): Package[] {
    const keys = identityKeys(applicant.repository);
    const same = [...new Set(keys.flatMap((key) => this.#byIdentity.get(key) ?? []))].filter(
      (pkg) => this.isContinuedBy(pkg, applicant),
    );
    const isMissing = (pkg: Package) => pkg.status === 'missing';
    return [...same.filter((pkg) => !isMissing(pkg)), ...same.filter(isMissing)];
  }

  membersOf(applicant: Applicant): Package[] {
    if (!this.#hasMembers || listsMembers(applicant)) return [];
    return this.from(applicant).filter(({ member }) => member);
  }
}

/** The claims so far. A package's history goes to one applicant at most. */
class Grants {
  readonly claims = new Map<Applicant, RepositoryClaim>();
  readonly continued = new Set<Package>();

  constructor(private readonly known: KnownPackages) {}

  add(applicant: Applicant, name: string, previous: Package | null, takeover = false): void {
    const { source, candidate } = applicant;
    this.claims.set(applicant, { name, source, candidate, previous, takeover, members: [] });
    if (previous) this.continued.add(previous);
  }

  /** The package that the applicant gave before it was renamed. */
  earlierPackage(applicant: Applicant): Package | null {
    const { member, formerNames } = applicant.candidate;
    const isSame = (pkg: Package) =>
      (pkg.member ?? member) ? formerNames?.includes(pkg.name) : true;
    return (
      this.known.from(applicant).find((pkg) => !this.continued.has(pkg) && isSame(pkg)) ?? null
    );
  }

  /** Gives a repository its members, also if it could not have its own name. */
  addMembers(applicant: Applicant, problem?: Problem): void {
    const members = this.known.membersOf(applicant).filter((pkg) => !this.continued.has(pkg));
    if (members.length === 0) return;
    for (const member of members) this.continued.add(member);
    const { name, source, candidate } = applicant;
    const nameless = {
      name,
      source,
      candidate,
      previous: null,
      takeover: false,
      nameRefusal: { problem },
    };
    this.claims.set(applicant, { ...(this.claims.get(applicant) ?? nameless), members });
  }
}

/** Best right first: by source, then whoever has the name already, then by URL. */
function rankApplicants(listings: SourceListing[], known: KnownPackages): Applicant[] {
  return listings.flatMap(({ source, candidates }, position) => {
    const applicants = candidates
      .map((candidate): Applicant => {
        const { name, repository } = candidate;
        return { name: name.toLowerCase(), source, repository, candidate, position };
      })
      .sort((a, b) => compareText(urlOf(a), urlOf(b)));
    return [
      ...applicants.filter((one) => known.heldBy(one)),
      ...applicants.filter((one) => !known.heldBy(one)),
    ];
  });
}

/** Whether the operator has accepted this claimant of a package's name. */
export function isAcceptedClaimant({ claimants = [] }: Package, claimant: Claimant): boolean {
  return claimants.some(
    (one) => one.accepted && one.name === claimant.name && isSameRepository(one, claimant),
  );
}

function findConflicts(winners: Map<string, Applicant>, known: KnownPackages) {
  const conflicts = new Map<string, Conflict>();
  for (const [name, applicant] of winners) {
    const holder = known.byName.get(name);
    if (!holder || known.heldBy(applicant) || known.isReservedFrom(holder, applicant)) continue;
    // A repository that has given only members may never need its name.
    const members = known.membersOf(applicant);
    const hasOnlyMembers = members.length > 0 && members.length === known.from(applicant).length;
    if (hasOnlyMembers || members.includes(holder)) continue;
    const claimant = { name, url: urlOf(applicant), id: applicant.repository?.id ?? null };
    const isAccepted = isAcceptedClaimant(holder, claimant);
    conflicts.set(name, { applicant, holder, claimant, isAccepted });
  }
  return conflicts;
}

/** A repository keeps its package's name. Failing that, it may return to a former one. */
function grantHeldNames(applicants: Applicant[], known: KnownPackages, grants: Grants): void {
  const held = applicants.flatMap((applicant) => {
    const holder = known.heldBy(applicant);
    return holder ? [{ applicant, holder, isFormer: holder.name !== applicant.name }] : [];
  });
  const inOrder = [...held.filter((one) => !one.isFormer), ...held.filter((one) => one.isFormer)];
  for (const { applicant, holder } of inOrder) {
    if (!grants.continued.has(holder)) grants.add(applicant, applicant.name, holder);
  }
}

/** The newcomer takes over the name's history, unless that has moved to another name. */
function grantAcceptedName({ applicant, holder }: Conflict, grants: Grants): void {
  const takeover = holder.name === applicant.name && !grants.continued.has(holder);
  const previous = takeover ? holder : grants.earlierPackage(applicant);
  grants.add(applicant, applicant.name, previous, takeover);
}

function waitingClaimants(conflicts: Map<string, Conflict>, known: KnownPackages) {
  const claimants = new Map<Package, Claimant[]>();
  for (const { holder, claimant, isAccepted } of conflicts.values()) {
    if (!isAccepted) append(claimants, holder, claimant);
  }
  // An incomplete listing cannot show that a claimant has left.
  for (const pkg of known.hasIncompleteListing ? known.all : []) {
    for (const claimant of pkg.claimants ?? []) {
      if (!conflicts.has(claimant.name)) append(claimants, pkg, claimant);
    }
  }
  return claimants;
}

/** Decides which candidate gets each name, and which package's history goes with it. */
export function claimNames(
  packages: Package[],
  listings: SourceListing[],
  isExcluded: (name: string) => boolean,
): Claims {
  const known = new KnownPackages(
    packages.filter((pkg) => !isExcluded(pkg.name)),
    listings,
  );
  const ranked = rankApplicants(listings, known);
  const applicants = ranked.filter(({ name }) => !isExcluded(name));
  const winners = new Map<string, Applicant>();
  for (const one of applicants) {
    if (isSafeName(one.name) && !winners.has(one.name)) winners.set(one.name, one);
  }
  const conflicts = findConflicts(winners, known);

  const grants = new Grants(known);
  grantHeldNames(
    applicants.filter(({ name }) => !conflicts.get(name)?.isAccepted),
    known,
    grants,
  );
  for (const [name, winner] of winners) {
    if (!known.byName.has(name)) grants.add(winner, name, grants.earlierPackage(winner));
  }
  for (const conflict of conflicts.values()) {
    if (conflict.isAccepted) grantAcceptedName(conflict, grants);
  }

  const refusals = new Map<Applicant, Problem>();
  for (const loser of applicants.filter((one) => !grants.claims.has(one))) {
    const { name, source } = loser;
    const winner = winners.get(name);
    const keeper = winner && grants.claims.has(winner) ? winner : known.byName.get(name);
    if (!winner) refusals.set(loser, problemOf(badName(name, urlOf(loser)), name));
    else if (keeper && conflicts.get(name)?.applicant !== loser) {
      refusals.set(loser, problemOf(nameTaken(name, urlOf(loser), source, keeper.source), name));
    }
    // A repository that was renamed to a name that it cannot have goes on under its old one.
    const earlier = grants.earlierPackage(loser);
    if (earlier) grants.add(loser, earlier.name, earlier);
  }
  for (const applicant of ranked) grants.addMembers(applicant, refusals.get(applicant));
  const problems = [
    ...listings.flatMap((listing) => listing.problems ?? []),
    ...[...refusals].flatMap(([one, problem]) =>
      grants.claims.get(one)?.nameRefusal ? [] : [problem],
    ),
  ];

  return {
    claims: [...grants.claims.values()].sort((a, b) => compareText(a.name, b.name)),
    unclaimed: known.all
      .filter((pkg) => !grants.continued.has(pkg))
      .map((pkg) => ({ previous: pkg, gone: !known.isUnchecked(pkg) })),
    claimants: waitingClaimants(conflicts, known),
    problems: problems.filter((problem) => !isExcluded(problem.package)),
  };
}
