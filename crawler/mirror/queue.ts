import { append, getOrMake } from '../../registry/maps.js';
import type { Package } from '../../registry/schema.js';
import { compareText } from '../../registry/versions.js';
import { EMPTY_TREE } from '../../transport/index.js';
import type { Candidate, Remote } from '../discover/source.js';
import type { Claim } from '../packages/claims.js';
import type { MirrorItem } from './ledger.js';

export interface QueuedRelease extends MirrorItem {
  /** 0 for a latest release, 1 for the nine highest others, 2 for the next ninety, and so on. */
  round: number;
}

/** The releases to look at, by where their files come from, in the order to take them. */
export type MirrorQueue = Map<Candidate, QueuedRelease[]>;

/** What a crawl reports of a repository that it leaves for the next one. */
export const notMirroredYet = (items: MirrorItem[], reason: string) =>
  items
    .slice(0, 1)
    .map(({ pkg }) => ({ subject: pkg.name, reason: `not mirrored yet: ${reason}` }));

/** The order in which names are given out. A fork has its original's dates, but a higher id. */
function firstComeFirst(packages: Package[], previous: Package[]): Package[] {
  const known = new Set(previous.map(({ name }) => name));
  const keyOf = ({ name, versions, repository }: Package) => {
    const [firstDate = '9'] = versions.flatMap(({ date }) => date ?? []).sort();
    return [known.has(name) ? 0 : 1, firstDate, repository?.id?.padStart(20, '0'), name].join(' ');
  };
  return packages
    .map((pkg) => ({ pkg, key: keyOf(pkg) }))
    .sort((a, b) => compareText(a.key, b.key))
    .map(({ pkg }) => pkg);
}

/** `reached` are the packages whose tags this crawl has checked. */
export function queueReleases(
  packages: Package[],
  previous: Package[],
  reached: Claim[],
): MirrorQueue {
  // The members of a repository share its remote, and so one fetch.
  const byRemote = new Map<Remote, Candidate>();
  const byName = new Map(
    reached.map(({ name, candidate }) => [
      name,
      getOrMake(byRemote, candidate.remote, () => candidate),
    ]),
  );
  const queue: MirrorQueue = new Map();
  for (const pkg of firstComeFirst(packages, previous)) {
    const candidate = byName.get(pkg.name);
    if (!candidate) continue;
    let others = 0;
    for (const release of pkg.versions.filter(({ tree }) => tree !== EMPTY_TREE)) {
      const round = release.version === pkg.latest ? 0 : String(++others).length;
      append(queue, candidate, { pkg, release, round });
    }
  }
  return queue;
}
