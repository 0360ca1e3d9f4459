import type { Config } from '../../registry/config.js';
import { latestRelease } from '../../registry/lookup.js';
import { fault, problemOf } from '../../registry/problems.js';
import type { Fault, Package, Problem, Release } from '../../registry/schema.js';
import { formatSize } from '../../registry/sizes.js';
import { count } from '../../registry/text.js';
import { EARLIER_SHARE } from './budget.js';

type MirrorSizes = Pick<Config, 'mirrorLimit' | 'mirrorBudget'>;

const MORE_ROOM = 'Have the operator raise mirrorBudget, or exclude packages that nobody needs.';

const sizesLeftOut = ({ unmirrored }: Release) =>
  Object.values(unmirrored ?? {}).filter((gap) => typeof gap === 'number');

const andOthers = ({ length }: unknown[]) =>
  length > 1 ? ` That goes for ${count(length - 1, 'earlier release')} too.` : '';

const offered = ({ versions }: Package) => versions.filter(({ withdrawn }) => !withdrawn);

/** A repository with no id was read with plain git, which cannot see what is attached. */
function withUsableFix(found: Fault, { repository }: Package): Fault {
  if (repository?.id || !/\battach/.test(found.fix)) return found;
  return { ...found, fix: `${found.fix} The registry must then crawl it on GitHub, with a token.` };
}

/** A fault that a later release has put right shows only on its own release. */
function currentFaults(pkg: Package): Problem[] {
  const releases = offered(pkg);
  const current = [latestRelease(pkg), releases[0]];
  const faulty = current.find((release) => release?.mirror?.fault);
  const unreadable = current.find((release) => typeof release?.unmirrored?.source === 'string');
  const problems = faulty?.mirror?.fault
    ? [problemOf(withUsableFix(faulty.mirror.fault, pkg), pkg.name, faulty.tag)]
    : [];
  if (!unreadable) return problems;
  const message = `${unreadable.version} is not mirrored: it ${String(unreadable.unmirrored?.source)}.`;
  const fix = 'Fix that, then tag a new version or have the operator crawl with --refresh.';
  const found = fault('not-mirrored', message, fix);
  return [...problems, problemOf(found, pkg.name, unreadable.tag)];
}

function overLimit(pkg: Package, { mirrorLimit }: MirrorSizes): Problem[] {
  const large = offered(pkg).filter((one) => sizesLeftOut(one).some((size) => size > mirrorLimit));
  const [release] = large;
  if (!release) return [];
  const size = formatSize(Math.max(...sizesLeftOut(release)));
  const message = `An archive of ${release.version} is not mirrored: it has ${size}, and the limit is ${formatSize(mirrorLimit)}.${andOthers(large)}`;
  const fix = 'Keep large files out of the next release, or have the operator raise mirrorLimit.';
  return [problemOf(fault('not-mirrored', message, fix), pkg.name, release.tag)];
}

/** Each latest release that found no room is a problem, and all the earlier ones are one. */
function overBudget(packages: Package[], { mirrorLimit, mirrorBudget }: MirrorSizes): Problem[] {
  const foundNoRoom = (release: Release) =>
    sizesLeftOut(release).some((size) => size <= mirrorLimit);
  const budget = formatSize(mirrorBudget);
  const latest = packages.flatMap((pkg) => {
    const release = latestRelease(pkg);
    if (!release || !foundNoRoom(release)) return [];
    const message = `An archive of ${release.version} is not mirrored: the mirror's budget of ${budget} is used up.`;
    return problemOf(fault('not-mirrored', message, MORE_ROOM), pkg.name, release.tag);
  });

  // A private package has no trace of the mirror, and is not left out for want of room.
  const earlier = packages
    .filter(({ versions }) => versions.some(({ mirror, unmirrored }) => mirror ?? unmirrored))
    .flatMap((pkg) => offered(pkg).map((release) => ({ pkg, release })))
    .filter(({ pkg, release }) => release.version !== pkg.latest)
    .filter(({ release }) => foundNoRoom(release) || !(release.mirror ?? release.unmirrored));
  const first = earlier.find(({ release }) => foundNoRoom(release));
  if (!first) return latest;
  const names = new Set(earlier.map(({ pkg }) => pkg.name));
  const message = `The mirror leaves out ${count(earlier.length, 'earlier release')} of ${count(names.size, 'package')}: releases other than the latest may fill only ${EARLIER_SHARE * 100}% of its budget of ${budget}.`;
  return [...latest, problemOf(fault('not-mirrored', message, MORE_ROOM), first.pkg.name)];
}

/** What the mirror left out, from the releases' own records, so that nothing is tried again for it. */
export function mirrorProblems(packages: Package[], sizes: MirrorSizes): Problem[] {
  const listed = packages.filter(({ status }) => status !== 'missing');
  return [
    ...listed.flatMap((pkg) => [...currentFaults(pkg), ...overLimit(pkg, sizes)]),
    ...overBudget(listed, sizes),
  ];
}
