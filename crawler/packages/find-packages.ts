import { problemOf } from '../../registry/problems.js';
import type { Claimant, Package, Problem } from '../../registry/schema.js';
import { chooseReleases, type TagOffer } from '../../registry/tags.js';
import { repositoryName } from '../../registry/urls.js';
import { compareText, compareVersions } from '../../registry/versions.js';
import type { TagOffers } from '../discover/source.js';
import type { Settings } from '../settings.js';
import { knownPackages, type Claim, type RepositoryClaim } from './claims.js';
import { groupReleases, type ReleaseGroup } from './group-releases.js';
import { claimMemberName, memberName, type MemberClaim, type NameHolders } from './member-names.js';
import type { TagRecord } from './placed-tags.js';
import type { PackageOffers } from './plan.js';
import { RepositoryTags } from './repository-tags.js';
import { duplicateVersion, tagProblems } from './tag-faults.js';
import { tagFoldersOf } from './tag-folders.js';
import { TagRule } from './tag-rule.js';

export interface FoundPackages {
  packages: { claim: Claim; offers: PackageOffers }[];
  /** Those of the repository, and of members that it cannot list. */
  problems: Problem[];
  claimants: [Package, Claimant][];
}

type DatedOffer = TagOffer & { directory?: string; date: string | null; isKnown?: boolean };

export function identityOf({ name, candidate }: Claim) {
  const url = candidate.repository?.url ?? null;
  return {
    packageName: name,
    repositoryName: url === null ? name : repositoryName(url),
    repositoryUrl: url,
  };
}

export function repositoryTags(
  repository: RepositoryClaim,
  offers: TagOffers,
  settings: Pick<Settings, 'tags' | 'bareTags' | 'tagFolders'>,
  record?: TagRecord,
): RepositoryTags {
  const { tags, bareTags } = settings;
  const folders = tagFoldersOf(settings, repository.name, repository.candidate.repository?.url);
  const known = knownPackages(repository);
  const rule = new TagRule({ tags, bareTags, folders }, identityOf(repository), known);
  return new RepositoryTags(offers, rule, known, record);
}

/**
 * A fork brings its parent's tags along. They show by being in another spelling than its own, older
 * than its first `v` release, and yet higher.
 */
function withoutInherited(offers: DatedOffer[]): DatedOffer[] {
  const isOwn = ({ tag }: DatedOffer) => /^v\d/.test(tag);
  if (offers.every((one) => one.isKnown ?? isOwn(one))) return offers;
  const [first] = offers
    .filter((one) => isOwn(one) && one.date !== null)
    .sort(
      (a, b) => compareText(a.date ?? '', b.date ?? '') || compareVersions(a.version, b.version),
    );
  if (!first) return offers;
  const isInherited = (one: DatedOffer) =>
    !one.isKnown &&
    !isOwn(one) &&
    one.date !== null &&
    one.date < (first.date ?? '') &&
    compareVersions(one.version, first.version) > 0;
  return offers.filter((one) => !isInherited(one));
}

/** A tag that the package has keeps its version there, whatever the rule or the tag's commit now says. */
function offersOf(
  { added, isMain }: ReleaseGroup,
  previous: Package | null,
  tags: RepositoryTags,
  targets: Map<string, string>,
): DatedOffer[] {
  const byTag = new Map<string, DatedOffer>(added.map((one) => [one.tag, one]));
  for (const { tag, version, date, directory, commit } of previous?.versions ?? []) {
    const target = targets.get(tag ?? '');
    if (tag === null || target === undefined) continue;
    const now = target === commit ? undefined : byTag.get(tag);
    byTag.set(tag, {
      tag,
      target,
      version,
      date,
      directory: now ? now.directory : directory,
      isKnown: true,
    });
  }
  const offers = [...byTag.values()];
  return isMain && tags.rule.settings.tags === 'auto' ? withoutInherited(offers) : offers;
}

function packageOffers(
  group: ReleaseGroup,
  claim: Claim,
  tags: RepositoryTags,
  targets: Map<string, string>,
): PackageOffers {
  const known = claim.previous?.versions ?? [];
  const { chosen, duplicates } = chooseReleases(
    offersOf(group, claim.previous, tags, targets),
    known,
  );
  // A higher release is all that an author can do about a duplicate, and it ends the matter.
  const problems = duplicates
    .filter(({ loser, winner }) => !loser.isShared && loser.target !== winner.target)
    .filter(({ winner }) =>
      chosen.every(({ version }) => compareVersions(version, winner.version) <= 0),
    )
    .map(({ loser, winner }) =>
      problemOf(duplicateVersion(loser.tag, winner.tag), claim.name, loser.tag),
    );
  const { head, unresolved = [] } = tags.offers;
  const directory = tags.headDirectory ?? group.current?.directory;
  return {
    releases: chosen.map(({ version, tag, target, directory: folder }) => ({
      version,
      tag,
      target,
      directory: folder,
    })),
    held: known
      .filter(({ tag }) => tag !== null && unresolved.includes(tag))
      .map(({ version }) => version),
    branch:
      head !== null && group.isMain ? { target: head, tag: null, version: null, directory } : null,
    problems,
  };
}

/** The packages that a repository's placed tags make, with their names and what each offers. */
export function findPackages(
  repository: RepositoryClaim,
  tags: RepositoryTags,
  holders: NameHolders,
): FoundPackages {
  const groups = groupReleases(
    knownPackages(repository),
    tags.placed,
    (place) => memberName(place, tags.rule.repository) === repository.name,
  );
  const nameOf = ({ current, previous }: ReleaseGroup) =>
    current ? memberName(current, tags.rule.repository) : (previous?.name ?? '');
  const main =
    groups.find(({ isMain }) => isMain) ??
    groups.find((group) => nameOf(group) === repository.name);
  if (main) main.isMain = true;
  else if (repository.takeover || typeof tags.headDirectory === 'string') {
    groups.push({ previous: null, isMain: true, added: [], current: undefined });
  }

  const targets = new Map(
    tags.offers.tags
      .filter(
        ({ name, notCommit }) => !notCommit && tags.placed.get(name)?.refusal !== 'not-a-commit',
      )
      .map(({ name, target }) => [name, target]),
  );
  const found: FoundPackages = { packages: [], problems: [], claimants: [] };
  for (const group of groups) {
    // A member that has become the main package keeps its name if the repository's is not to be had.
    if (group.previous?.member && (repository.nameRefusal ?? repository.takeover))
      group.isMain = false;
    const { claim, problem, waiting } = group.isMain
      ? claimMainName(repository, group)
      : claimMemberName(nameOf(group), group.previous, repository, holders);
    if (claim) found.packages.push({ claim, offers: packageOffers(group, claim, tags, targets) });
    if (problem) found.problems.push(problem);
    if (waiting) found.claimants.push(waiting);
  }
  const released = groups.flatMap(({ added, previous }) => [
    ...added,
    ...(previous?.versions.flatMap(({ tag, version }) =>
      tag !== null && targets.has(tag) ? [{ tag, version }] : [],
    ) ?? []),
  ]);
  found.problems.push(...tagProblems(tags, repository.name, released));
  return found;
}

function claimMainName(repository: RepositoryClaim, { previous }: ReleaseGroup): MemberClaim {
  const { name, source, candidate, nameRefusal, takeover } = repository;
  if (nameRefusal) return { problem: nameRefusal.problem };
  return {
    claim: {
      name,
      source,
      candidate,
      takeover,
      previous: takeover ? repository.previous : previous,
    },
  };
}
