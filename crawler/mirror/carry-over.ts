import { ecosystemOf, servingEcosystem } from '../../ecosystems/index.js';
import { fault } from '../../registry/problems.js';
import type { Mirror, Package, Release } from '../../registry/schema.js';
import { versionKey } from '../../registry/versions.js';
import type { Claim } from '../packages/claims.js';

const hasMirrorFields = (pkg: Package | null) =>
  pkg?.versions.some(({ mirror, unmirrored }) => mirror ?? unmirrored);

const hasSameFiles = (a: Release, b: Release) => a.tree === b.tree && a.directory === b.directory;

/** The operator has accepted other files for this version. Lock files lead to the old ones. */
function afterNewPin({ mirror, version }: Release): Mirror | undefined {
  const former = [...(mirror?.former ?? []), ...(mirror?.source ? [mirror.source] : [])];
  const kept = former.length > 0 ? { former } : undefined;
  if (!mirror?.native) return kept;
  const message = `Its own tool gets the files that were first published as ${version}, since lock files hold their checksum.`;
  const fix = 'Tag the change as a new version.';
  return { ...kept, native: mirror.native, fault: fault('not-mirrored', message, fix) };
}

/** Another manifest may be the release's now: after a rename, a new pin, or a change of the rules. */
function afterReading(
  mirror: Mirror | undefined,
  before: Release,
  now: Release,
): Mirror | undefined {
  const [served, read] = [servingEcosystem(before)?.id, ecosystemOf(now.manifest)?.id];
  if (!mirror || before.manifest === now.manifest) return mirror;
  if (!mirror.native)
    return { ...mirror, native: undefined, fault: undefined, assetsAt: undefined };
  return {
    ...mirror,
    native: { ...mirror.native, ecosystem: served === read ? undefined : served },
  };
}

/**
 * Gives each release the archives that it had in the previous index, and no others: whatever was
 * reread, renamed or taken from another index, and whether or not the mirror is still on.
 */
export function carryOver(packages: Package[], claims: Claim[]): Package[] {
  const continued = new Map(claims.map(({ name, previous }) => [name, previous]));
  return packages.map((pkg) => {
    const previous = continued.get(pkg.name);
    // A package that nothing claims has its releases as they were.
    if (previous === undefined || ![pkg, previous].some(hasMirrorFields)) return pkg;
    const known = new Map(previous?.versions.map((one) => [versionKey(one.version), one]));
    const versions = pkg.versions.map((release) => {
      const before = known.get(versionKey(release.version));
      if (!before) return { ...release, mirror: undefined, unmirrored: undefined };
      const isSame = hasSameFiles(before, release);
      const mirror = afterReading(isSame ? before.mirror : afterNewPin(before), before, release);
      return { ...release, mirror, unmirrored: isSame ? before.unmirrored : undefined };
    });
    return { ...pkg, versions };
  });
}
