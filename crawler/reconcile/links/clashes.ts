import { sharedModules } from '../../../ecosystems/index.js';
import { append } from '../../../registry/maps.js';
import { fault, problemOf } from '../../../registry/problems.js';
import type { Problem } from '../../../registry/schema.js';
import { listOf, type LatestRelease } from './latest.js';

const FIX = 'Give the module a name of its own, such as one that starts with the package’s name.';

/** One problem for each package and group of rivals, however many modules they share. */
export function moduleClashes(latest: LatestRelease[]): Problem[] {
  const owners = new Map<string, string[]>();
  for (const { name, release } of latest) {
    for (const module of new Set(sharedModules(release))) append(owners, module, name);
  }
  for (const names of owners.values()) names.sort();
  return latest.flatMap(({ name, release }) => {
    const byRivals = new Map<string, string[]>();
    for (const module of new Set(sharedModules(release))) {
      const names = owners.get(module) ?? [];
      if (names.length < 2) continue;
      const rivals = names.slice(0, 4).filter((owner) => owner !== name);
      append(byRivals, listOf(rivals, names.length - 1), module);
    }
    return [...byRivals].map(([rivals, modules]) => {
      const subject =
        modules.length > 1 ? `modules ${listOf(modules)} are` : `module ${listOf(modules)} is`;
      const message = `The ${subject} also provided by ${rivals}.`;
      return problemOf(fault('module-clash', message, FIX), name, release.tag);
    });
  });
}
