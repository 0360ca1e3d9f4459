import { packagesByName, pinOf } from './lookup.js';
import { problemKey } from './problems.js';
import type { Claimant, Index, Package, Problem, Release } from './schema.js';

export interface ReleaseChange {
  package: string;
  version: string;
}

/** What one crawl did to the index. */
export interface Changes {
  released: ReleaseChange[];
  withdrawn: ReleaseChange[];
  restored: ReleaseChange[];
  /** Tags that moved, whose pins stay. */
  moved: ReleaseChange[];
  /** Pins that changed, after `accept`. */
  repinned: ReleaseChange[];
  renamed: { from: string; to: string }[];
  missing: string[];
  /** No longer missing. */
  returned: string[];
  /** Packages that come from another repository, after `accept`. */
  replaced: string[];
  erased: string[];
  newProblems: Problem[];
}

type ReleaseEvent = 'released' | 'withdrawn' | 'restored' | 'moved' | 'repinned';

function eventsOf(before: Release | undefined, after: Release): ReleaseEvent[] {
  if (!before) return ['released'];
  const events: ReleaseEvent[] = [];
  if (after.withdrawn && !before.withdrawn) events.push('withdrawn');
  if (before.withdrawn && !after.withdrawn) events.push('restored');
  if (after.movedTo && after.movedTo !== before.movedTo) events.push('moved');
  if (pinOf(after) !== pinOf(before)) events.push('repinned');
  return events;
}

function wasTakenOver(accepted: Claimant[], { name, repository, source }: Package): boolean {
  const [address, number] = [repository?.url ?? source, repository?.id ?? null];
  return accepted.some((one) => one.name === name && one.url === address && one.id === number);
}

export function changesBetween(previous: Index | null, next: Index): Changes {
  const earlierProblems = new Set(previous?.problems.map(problemKey));
  const changes: Changes = {
    released: [],
    withdrawn: [],
    restored: [],
    moved: [],
    repinned: [],
    renamed: [],
    missing: [],
    returned: [],
    replaced: [],
    erased: [],
    newProblems: next.problems.filter((problem) => !earlierProblems.has(problemKey(problem))),
  };
  const claimants = previous?.packages.flatMap((pkg) => pkg.claimants ?? []) ?? [];
  const accepted = claimants.filter((one) => one.accepted);
  const current = packagesByName(next.packages);
  const earlier = new Map<Package, Package>();
  for (const before of previous?.packages ?? []) {
    const after = current.get(before.name);
    if (after) earlier.set(after, before);
    else changes.erased.push(before.name);
  }
  for (const pkg of next.packages) {
    const before = earlier.get(pkg);
    if (before && before.name !== pkg.name)
      changes.renamed.push({ from: before.name, to: pkg.name });
    if (pkg.status === 'missing' && before?.status !== 'missing') changes.missing.push(pkg.name);
    if (wasTakenOver(accepted, pkg)) changes.replaced.push(pkg.name);
    else if (before?.status === 'missing' && pkg.status !== 'missing')
      changes.returned.push(pkg.name);
    const releases = new Map(before?.versions.map((release) => [release.version, release]));
    for (const release of pkg.versions) {
      for (const event of eventsOf(releases.get(release.version), release)) {
        changes[event].push({ package: pkg.name, version: release.version });
      }
    }
  }
  return changes;
}
