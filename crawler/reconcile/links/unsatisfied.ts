import { fault, problemOf } from '../../../registry/problems.js';
import { inRange, parseRange } from '../../../registry/ranges.js';
import type { Dependency, Fault, Package, Problem } from '../../../registry/schema.js';
import { parseVersion } from '../../../registry/versions.js';
import type { LatestRelease } from './latest.js';

export function unsatisfiedDependencies(latest: LatestRelease[], live: Package[]): Problem[] {
  const byName = new Map(live.map((pkg) => [pkg.name, pkg]));
  const isMetByKey = new Map<string, boolean>();
  return latest.flatMap(({ name, release }) =>
    release.dependencies.flatMap((dependency) => {
      const provider = byName.get(dependency.package ?? '');
      const isInstalled = !dependency.dev && !dependency.optional;
      if (!provider || !isInstalled || dependency.range === null) return [];
      const key = `${provider.name} ${dependency.range}`;
      const isMet = isMetByKey.get(key) ?? meets(provider, dependency.range);
      isMetByKey.set(key, isMet);
      return isMet ? [] : [problemOf(unmet(dependency, provider), name, release.tag)];
    }),
  );
}

function meets(provider: Package, text: string): boolean {
  const range = parseRange(text);
  // A range that this version cannot read is no fault of the author's.
  if (!range) return true;
  return provider.versions.some((release) => {
    const version = release.withdrawn ? null : parseVersion(release.version);
    return version !== null && inRange(version, range);
  });
}

function unmet({ name, declared, range }: Dependency, provider: Package): Fault {
  const wanted = [name, declared || (range === '*' ? '' : range)].filter(Boolean).join(' ');
  if (provider.latest === null) {
    const message = `It needs ${wanted}, but ${provider.name} has no release.`;
    return fault('unsatisfied-dependency', message, `Tag a release of ${provider.name}.`);
  }
  return fault(
    'unsatisfied-dependency',
    `It needs ${wanted}, which no release of ${provider.name} meets; the latest is ${provider.latest}.`,
    `Ask for a version that ${provider.name} has and tag a new release, or release that version of ${provider.name}.`,
  );
}
