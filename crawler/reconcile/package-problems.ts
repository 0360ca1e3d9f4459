import { latestRelease, pinOf } from '../../registry/lookup.js';
import { fault, problemOf } from '../../registry/problems.js';
import type { Claimant, Fault, Package, Problem, Release } from '../../registry/schema.js';
import { parseVersion } from '../../registry/versions.js';

function repositoryReplaced(pkg: Package, { name, url, id }: Claimant): Fault {
  const described = (address: string, number: string | null) =>
    number === null ? address : `${address} (id ${number})`;
  const holder = described(pkg.repository?.url ?? pkg.source, pkg.repository?.id ?? null);
  const newcomer =
    described(url, id) === holder ? `another index's entry for ${url}` : described(url, id);
  return fault(
    'repository-replaced',
    `The name ${name} now belongs to ${newcomer}, but its releases came from ${holder}. Nothing is taken from the newcomer.`,
    `If the newcomer is to be trusted, the operator runs: tagshelf accept ${name}`,
  );
}

function tagMoved(pkg: Package, release: Release, movedTo: string): Fault {
  const [from, to] = [pinOf(release), movedTo].map((id) => id.slice(0, 12)) as [string, string];
  const accept = `or have the operator run: tagshelf accept ${pkg.name}@${release.version}`;
  return release.tag === null
    ? fault(
        'tag-moved',
        `The archive of ${release.version} changed from tree ${from} to ${to}. The release stays at ${from}.`,
        `Put the first files back and publish the change as a new version, ${accept}`,
      )
    : fault(
        'tag-moved',
        `The tag ${release.tag} moved from ${from} to ${to}. The release stays at ${from}.`,
        `Move the tag back and publish the change as a new version, ${accept}`,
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

/** The problems that a package's own record shows, so that they last without anything being reread. */
export function packageProblems(pkg: Package): Problem[] {
  const of = (faults: Fault[] | undefined, tag?: string | null) =>
    (faults ?? []).map((found) => problemOf(found, pkg.name, tag));
  const replaced = (pkg.claimants ?? []).map((claimant) =>
    problemOf(repositoryReplaced(pkg, claimant), pkg.name),
  );
  if (pkg.status === 'missing') return replaced;
  return [
    ...replaced,
    ...of(
      pkg.latest === null && (pkg.repository || pkg.versions.length > 0) ? [noReleases(pkg)] : [],
    ),
    ...of(pkg.described?.faults, latestRelease(pkg)?.tag),
    ...of(pkg.unreleased?.faults),
    ...pkg.versions.flatMap((release) => [
      ...of(release.withdrawn ? [] : release.faults, release.tag),
      ...of(release.movedTo ? [tagMoved(pkg, release, release.movedTo)] : [], release.tag),
    ]),
  ];
}
