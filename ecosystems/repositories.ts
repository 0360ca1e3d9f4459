import { groupBy } from '../registry/maps.js';
import type { Package } from '../registry/schema.js';
import { ecosystems } from './list.js';
import type { ServedRelease } from './native-registry.js';
import { ecosystemOf } from './read/formats.js';

/** The files of the site from which each ecosystem's own tools install. */
export function repositoryFiles(
  packages: Package[],
  url?: string,
  served: ServedRelease[] = [],
): [path: string, text: string][] {
  const byEcosystem = groupBy(served, ({ release }) => [ecosystemOf(release.manifest)?.id ?? '']);
  return ecosystems.flatMap((ecosystem) => {
    const releases = byEcosystem.get(ecosystem.id);
    const registry =
      url && releases ? { url, packages: groupBy(releases, ({ name }) => [name]) } : undefined;
    return ecosystem.repository?.(packages, registry) ?? [];
  });
}
