import { groupBy } from '../registry/maps.js';
import type { Package, Release } from '../registry/schema.js';
import type { Ecosystem } from './contract.js';
import { ecosystems } from './list.js';
import type { NativeRegistry, ServedRelease, ToolCommands } from './native-registry.js';
import { ecosystemOf } from './read/formats.js';

/** A release stays in the registry that first served it, whichever manifest is read later. */
export function servingEcosystem({ mirror, manifest }: Release): Ecosystem | undefined {
  const id = mirror?.native?.ecosystem;
  return id === undefined ? ecosystemOf(manifest) : ecosystems.find((one) => one.id === id);
}

function registriesOf(packages: Package[], url: string | undefined, served: ServedRelease[]) {
  const registries = new Map<Ecosystem, NativeRegistry>();
  if (!url) return registries;
  const listed = new Map(packages.map((pkg) => [pkg.name, pkg]));
  const byEcosystem = groupBy(served, ({ release }) => [servingEcosystem(release)?.id ?? '']);
  for (const ecosystem of ecosystems) {
    const byName = groupBy(byEcosystem.get(ecosystem.id) ?? [], ({ name }) => [name]);
    if (byName.size > 0) registries.set(ecosystem, { url, packages: byName, listed });
  }
  return registries;
}

/** The files of the site from which each ecosystem's own tools install. */
export function repositoryFiles(
  packages: Package[],
  url?: string,
  served: ServedRelease[] = [],
): [path: string, text: string][] {
  const registries = registriesOf(packages, url, served);
  return ecosystems.flatMap((one) => one.repository?.(packages, registries.get(one)) ?? []);
}

/** Gives the lines with which a release's own tool installs it from the site, if it can. */
export function toolCommands(
  packages: Package[],
  url: string | undefined,
  served: Map<Release, ServedRelease>,
): (release: Release) => ToolCommands | null {
  const registries = registriesOf(packages, url, [...served.values()]);
  return (release) => {
    const [ecosystem, own] = [servingEcosystem(release), served.get(release)];
    const registry = ecosystem && registries.get(ecosystem);
    return (own && registry && ecosystem.commands?.(own, registry)) ?? null;
  };
}
