import { ecosystemOf, providersAmong, type Providers } from '../../../ecosystems/index.js';
import { latestRelease } from '../../../registry/lookup.js';
import { append } from '../../../registry/maps.js';
import { sortProblems } from '../../../registry/problems.js';
import type { Contents, Dependency, Package, Problem } from '../../../registry/schema.js';
import { moduleClashes } from './clashes.js';
import { dependencyCycles } from './cycles.js';
import type { LatestRelease } from './latest.js';
import { unsatisfiedDependencies } from './unsatisfied.js';

/** Works out which package provides each dependency, and what is wrong between latest releases. */
export function linkPackages(unlinked: Package[]): { packages: Package[]; problems: Problem[] } {
  const providers = providersAmong(unlinked);
  const packages = unlinked.map((pkg) => ({
    ...pkg,
    ...(pkg.unreleased && { unreleased: linked(pkg.unreleased, pkg.name, providers) }),
    versions: pkg.versions.map((release) => linked(release, pkg.name, providers)),
  }));
  const live = packages.filter(({ status }) => status !== 'missing');
  const latest = live.flatMap((pkg): LatestRelease[] => {
    const release = latestRelease(pkg);
    return release ? [{ name: pkg.name, release }] : [];
  });
  const byEcosystem = new Map<string | undefined, LatestRelease[]>();
  for (const one of latest) append(byEcosystem, ecosystemOf(one.release.manifest)?.id, one);
  const problems = [
    ...[...byEcosystem.values()].flatMap(moduleClashes),
    ...dependencyCycles(latest),
    ...unsatisfiedDependencies(latest, live),
  ];
  return { packages, problems: sortProblems(problems) };
}

function linked<T extends Contents>(contents: T, asker: string, providers: Providers): T {
  const dependencies: Dependency[] = contents.dependencies
    .filter(({ implied }) => !implied)
    .flatMap((one) => providers.split(one, contents.manifest, asker))
    .map((one) => {
      const provider = providers.ofDependency(one, contents.manifest, asker);
      return provider === one.package ? one : { ...one, package: provider };
    });
  if (contents.imports) {
    const known = new Set(dependencies.map((dependency) => dependency.package));
    const imported = contents.imports.flatMap((module) => providers.ofModule(module, asker) ?? []);
    for (const name of [...new Set(imported)].sort()) {
      if (known.has(name)) continue;
      dependencies.push({ name, range: '*', declared: '', package: name, implied: true });
    }
  }
  return { ...contents, dependencies };
}
