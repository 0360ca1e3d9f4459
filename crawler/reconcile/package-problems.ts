import { latestRelease, pinOf } from '../../registry/lookup.js';
import { fault, problemOf } from '../../registry/problems.js';
import type { Claimant, Fault, Package, Problem, Release } from '../../registry/schema.js';
import { parseVersion } from '../../registry/versions.js';
import { andOthers } from '../packages/tag-faults.js';

function repositoryReplaced(pkg: Package, { name, url, id }: Claimant): Fault {
  const described = (where: string, number: string | null) =>
    number === null ? where : `${where} (id ${number})`;
  const holder = described(pkg.repository?.url ?? pkg.source, pkg.repository?.id ?? null);
  const newcomer =
    described(url, id) === holder ? `another index's entry for ${url}` : described(url, id);
  return fault(
    'repository-replaced',
    `The name ${name} now belongs to ${newcomer}, but its releases came from ${holder}. Nothing is taken from the newcomer.`,
    `If the newcomer is to be trusted, the operator runs: tagshelf accept ${name}`,
  );
}

/** One problem however many have moved, as they all do when a history is rewritten. */
function tagMoved(pkg: Package, release: Release, others: Release[]): Fault {
  const [from, to] = [pinOf(release).slice(0, 12), release.movedTo?.slice(0, 12) ?? ''];
  const more = andOthers(others.map(({ tag, version }) => tag ?? version));
  const accept =
    others.length > 0
      ? `To change these releases instead, the operator runs: tagshelf accept ${pkg.name}`
      : `To change this release instead, the operator runs: tagshelf accept ${pkg.name}@${release.version}`;
  return release.tag === null
    ? fault(
        'tag-moved',
        `The archive of ${release.version} changed from tree ${from} to ${to}. The release stays at ${from}.${more}`,
        `Put the first files back, and publish the change as a new version. ${accept}`,
      )
    : fault(
        'tag-moved',
        `The tag ${release.tag} moved from ${from} to ${to}. The release stays at ${from}.${more}`,
        `Publish the change by tagging a new version. ${accept}`,
      );
}

function noReleases(pkg: Package): Fault {
  const message =
    pkg.versions.length > 0 ? 'Every release is withdrawn.' : 'There is no release yet.';
  const [major] = parseVersion(pkg.versions[0]?.version ?? '')?.numbers ?? [];
  const tag = major === undefined ? 'v0.1.0' : `v${BigInt(major) + 1n}.0.0`;
  const fix = pkg.repository
    ? `Push a tag of "v" and dotted numbers, as in: git tag ${tag} && git push origin ${tag}`
    : 'List an archive of a new version.';
  return fault('no-releases', message, fix);
}

function problemsOf(pkg: Package, hasSiblings: boolean, findsMembers: boolean): Problem[] {
  const of = (faults: Fault[] | undefined, tag?: string | null) =>
    (faults ?? [])
      .filter(({ code }) => !(code === 'manifest-in-subfolder' && findsMembers && pkg.repository))
      .map((found) => problemOf(found, pkg.name, tag));
  const replaced = (pkg.claimants ?? []).map((claimant) =>
    problemOf(repositoryReplaced(pkg, claimant), pkg.name),
  );
  if (pkg.status === 'missing') return replaced;
  const lacksRelease =
    pkg.latest === null && !hasSiblings && (pkg.repository ?? pkg.versions.length > 0);
  // The files of a release cannot change, so a higher one is the only fix.
  const highest = pkg.versions.find(({ withdrawn }) => !withdrawn);
  const [moved, ...alsoMoved] = pkg.versions.filter(({ movedTo }) => movedTo);
  return [
    ...replaced,
    ...of(lacksRelease ? [noReleases(pkg)] : []),
    ...of(pkg.described?.faults, latestRelease(pkg)?.tag),
    ...of(pkg.unreleased?.faults),
    ...of(highest?.faults, highest?.tag),
    ...of(moved && [tagMoved(pkg, moved, alsoMoved)], moved?.tag),
  ];
}

/** The problems that the packages' own records show, so that they last without anything being reread. */
export function packageProblems(packages: Package[], tags: 'auto' | 'v'): Problem[] {
  const monorepos = new Set(
    packages.flatMap(({ member, repository }) => (member && repository ? repository.url : [])),
  );
  return packages.flatMap((pkg) =>
    problemsOf(pkg, monorepos.has(pkg.repository?.url ?? ''), tags === 'auto'),
  );
}
