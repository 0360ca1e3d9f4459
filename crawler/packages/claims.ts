import {
  identityKeys,
  isSameOrigin,
  isSameRepository,
  type Origin,
} from '../../registry/identity.js';
import { packagesByName } from '../../registry/lookup.js';
import { append } from '../../registry/maps.js';
import { isSafeName } from '../../registry/names.js';
import { problemOf } from '../../registry/problems.js';
import type { Claimant, Package, Problem } from '../../registry/schema.js';
import { compareText } from '../../registry/versions.js';
import type { Candidate, SourceListing } from '../discover/source.js';
import { badName, nameTaken } from './name-faults.js';

/** A candidate that gives a package. */
export interface Claim {
  name: string;
  source: string;
  candidate: Candidate;
  /** The package whose history it carries on. */
  previous: Package | null;
  /** It is another repository, which the operator has accepted in that package's place. */
  takeover: boolean;
}

export interface Claims {
  claims: Claim[];
  /** Packages that no candidate carries on. Those not `gone` could not be checked. */
  unclaimed: { previous: Package; gone: boolean }[];
  /** Who wants a package's name and must wait for `accept`. */
  claimants: Map<Package, Claimant[]>;
  problems: Problem[];
}

interface Entrant extends Origin {
  name: string;
  candidate: Candidate;
  /** Of its source, in the order of search. */
  position: number;
}

const addressOf = ({ repository, source }: Origin) => repository?.url ?? source;

/** Decides which candidate gets each name, and which package's history goes with it. */
export function claimNames(
  packages: Package[],
  listings: SourceListing[],
  isExcluded: (name: string) => boolean,
): Claims {
  const previous = packages.filter((pkg) => !isExcluded(pkg.name));
  const holders = packagesByName(previous);
  const sources = new Set(listings.map(({ source }) => source));
  const positionOf = (pkg: Package) => listings.findIndex(({ source }) => source === pkg.source);
  const anyIncomplete = listings.some(({ incomplete }) => incomplete !== undefined);

  /** Its source did not show whether it is still there. */
  function isInDoubt(pkg: Package): boolean {
    const listing = listings[positionOf(pkg)];
    if (!listing) return anyIncomplete;
    const hasBadEntry = listing.problems?.some((problem) => problem.package === pkg.name);
    return listing.incomplete !== undefined || hasBadEntry === true;
  }
  /** A source that is down does not lose its names to a later one. */
  const isHeldFrom = (pkg: Package, { position }: Entrant) =>
    sources.has(pkg.source) && positionOf(pkg) < position && isInDoubt(pkg);
  const carriesOn = (pkg: Package | undefined, entrant: Entrant) =>
    pkg !== undefined && isSameOrigin(pkg, entrant, sources) && !isHeldFrom(pkg, entrant);

  const entrants = listings
    .flatMap(({ source, candidates }, position) =>
      candidates.map((candidate): Entrant => {
        const { name, repository } = candidate;
        return { name: name.toLowerCase(), source, repository, candidate, position };
      }),
    )
    .filter(({ name }) => !isExcluded(name));
  const isHolder = (entrant: Entrant) => Number(carriesOn(holders.get(entrant.name), entrant));
  entrants.sort(
    (a, b) =>
      a.position - b.position ||
      isHolder(b) - isHolder(a) ||
      compareText(addressOf(a), addressOf(b)),
  );
  const winners = new Map(
    entrants
      .filter(({ name }) => isSafeName(name))
      .reverse()
      .map((e) => [e.name, e]),
  );

  const claims = new Map<Entrant, Claim>();
  const carried = new Set<Package | null>();
  function grant(entrant: Entrant, name: string, pkg: Package | null, takeover = false): void {
    const { source, candidate } = entrant;
    claims.set(entrant, { name, source, candidate, previous: pkg, takeover });
    carried.add(pkg);
  }

  const byIdentity = new Map<string, Package[]>();
  for (const pkg of previous)
    for (const key of identityKeys(pkg.repository)) append(byIdentity, key, pkg);
  const formerSelf = (entrant: Entrant) =>
    identityKeys(entrant.repository)
      .flatMap((key) => byIdentity.get(key) ?? [])
      .sort((a, b) => Number(a.status === 'missing') - Number(b.status === 'missing'))
      .find((pkg) => !carried.has(pkg) && carriesOn(pkg, entrant)) ?? null;

  // Names that a stranger to their holder has won, and which of those the operator has accepted.
  const contests = [...winners.values()].flatMap((entrant) => {
    const holder = holders.get(entrant.name);
    if (!holder || carriesOn(holder, entrant) || isHeldFrom(holder, entrant)) return [];
    const claimant = {
      name: entrant.name,
      url: addressOf(entrant),
      id: entrant.repository?.id ?? null,
    };
    const accepted = holder.claimants?.some(
      (reported) =>
        reported.accepted &&
        reported.name === claimant.name &&
        isSameRepository(reported, claimant),
    );
    return [{ entrant, holder, claimant, accepted }];
  });
  const acceptedNames = new Set(
    contests.filter(({ accepted }) => accepted).map((c) => c.entrant.name),
  );

  // 1. A repository keeps its name, or returns to a former one.
  for (const underOwnName of [true, false]) {
    for (const entrant of entrants) {
      const holder = holders.get(entrant.name);
      if (!holder || (holder.name === entrant.name) !== underOwnName || carried.has(holder))
        continue;
      if (carriesOn(holder, entrant) && !acceptedNames.has(entrant.name))
        grant(entrant, entrant.name, holder);
    }
  }
  // 2. A free name goes to its winner, with its history if it was renamed.
  for (const entrant of entrants) {
    const isFree = winners.get(entrant.name) === entrant && !holders.has(entrant.name);
    if (isFree) grant(entrant, entrant.name, formerSelf(entrant));
  }
  // 3. An accepted stranger takes over the name's history, unless its holder has moved on with that.
  const claimants = new Map<Package, Claimant[]>();
  for (const { entrant, holder, claimant, accepted } of contests) {
    if (!accepted) append(claimants, holder, claimant);
    else if (holder.name === entrant.name && !carried.has(holder))
      grant(entrant, entrant.name, holder, true);
    else grant(entrant, entrant.name, formerSelf(entrant));
  }
  // 4. The rest are told why not. One that was renamed into trouble goes on under its old name.
  const contestants = new Set(contests.map(({ entrant }) => entrant));
  const problems = listings.flatMap((listing) => listing.problems ?? []);
  for (const entrant of entrants.filter((one) => !claims.has(one))) {
    const { name } = entrant;
    const winner = winners.get(name);
    const keeper = winner && claims.has(winner) ? winner : holders.get(name);
    if (!winner) problems.push(problemOf(badName(name, addressOf(entrant)), name));
    else if (keeper && !contestants.has(entrant)) {
      problems.push(
        problemOf(nameTaken(name, addressOf(entrant), entrant.source, keeper.source), name),
      );
    }
    const pkg = formerSelf(entrant);
    if (pkg) grant(entrant, pkg.name, pkg);
  }
  // A listing with a gap cannot show that a claimant has left.
  for (const pkg of anyIncomplete ? previous : []) {
    for (const claimant of pkg.claimants ?? []) {
      const winner = winners.get(claimant.name);
      if (!winner || !contestants.has(winner)) append(claimants, pkg, claimant);
    }
  }

  return {
    claims: [...claims.values()].sort((a, b) => compareText(a.name, b.name)),
    unclaimed: previous
      .filter((pkg) => !carried.has(pkg))
      .map((pkg) => ({ previous: pkg, gone: !isInDoubt(pkg) })),
    claimants,
    problems: problems.filter((problem) => !isExcluded(problem.package)),
  };
}
