import { ecosystemIdOf } from '../../ecosystems/index.js';
import { append } from '../../registry/maps.js';
import type { Outcome } from '../../registry/outcome.js';
import { fault, problemOf, sortProblems } from '../../registry/problems.js';
import type { Claimant, Contents, Index, Package, Problem } from '../../registry/schema.js';
import { compareText, pickLatest } from '../../registry/versions.js';
import type { Claim } from '../packages/claims.js';
import { operatorWithdrawals } from '../packages/history.js';
import { namesOf, planPackage, type OperatorSettings } from '../packages/plan.js';
import type { ReadPackages } from '../read/read-packages.js';
import type { ReadResult } from '../read/read-result.js';
import type { Settings } from '../settings.js';
import { linkPackages } from './links/link-packages.js';
import { missing, nextPackage, relocated } from './next-package.js';
import { packageProblems } from './package-problems.js';

/** Found by looking at a repository's tags, and at a listing: they stand while that cannot be done. */
const TAG_CODES = new Set([
  'bad-tag',
  'unplaced-tags',
  'duplicate-version',
  'too-many-tags',
  'bad-archive',
  'bad-entry',
]);
const LISTING_CODES = new Set(['bad-name', 'name-taken', 'bad-entry', 'bad-archive']);

export interface CrawlFindings extends Omit<ReadPackages, 'unread' | 'tagsFile'> {
  listedWhole: boolean;
}

interface Step {
  pkg: Package | null;
  problems: Problem[];
}

function noSuchRepository({ name, source, candidate }: Claim): Problem {
  const message = `${source} lists ${candidate.repository?.url ?? name}, but nothing public is there.`;
  return problemOf(fault('bad-entry', message, 'Correct the URL, or remove the entry.'), name);
}

/** A notice outlives its line in registry.yml only if it came from another index. */
function unchecked(pkg: Package): Package {
  return pkg.source.startsWith('index:') ? pkg : { ...pkg, deprecated: undefined };
}

function followClaim(
  claim: Claim,
  seen: Outcome<ReadResult>,
  rules: OperatorSettings,
  standing: Problem[],
): Step {
  const { name, takeover, previous } = claim;
  if (seen.kind === 'found') {
    const moved = { ...claim, previous: previous && relocated(claim, previous) };
    const plan = planPackage(moved, seen.value.offers, rules);
    return { pkg: nextPackage(moved, plan, seen.value), problems: seen.value.offers.problems };
  }
  // An accepted newcomer takes nothing over until it has been read.
  const pkg = previous && unchecked(takeover ? previous : relocated(claim, previous));
  if (seen.kind !== 'unknown') {
    const problem = seen.kind === 'absent' ? noSuchRepository(claim) : problemOf(seen.fault, name);
    // It is the repository's, and one for all of its packages.
    const isTold = claim.candidate.member && !claim.source.startsWith('index:');
    return {
      pkg: pkg && seen.kind === 'absent' ? missing(pkg) : pkg,
      problems: isTold ? [] : [problem],
    };
  }
  return { pkg, problems: standing.map((problem) => ({ ...problem, package: name })) };
}

/** It follows from what the index has, so releases that were read before there was one get it too. */
function withEcosystem<T extends Contents>(contents: T): T {
  const ecosystem = ecosystemIdOf(contents);
  return contents.ecosystem === ecosystem ? contents : { ...contents, ecosystem };
}

function applyOperatorSettings(
  pkg: Package,
  rules: OperatorSettings,
  claimants: Claimant[] = [],
): Package {
  const names = [pkg.name, ...pkg.formerNames];
  const versions = pkg.versions.map(operatorWithdrawals(names, rules)).map(withEcosystem);
  const unreleased = pkg.unreleased && withEcosystem(pkg.unreleased);
  const notice = Object.entries(rules.deprecated).find(([name]) =>
    names.includes(name.toLowerCase()),
  );
  const latest = pickLatest(versions);
  return {
    ...pkg,
    ecosystem: (latest ?? unreleased ?? versions[0])?.ecosystem,
    unreleased,
    latest: latest?.version ?? null,
    deprecated: notice?.[1] ?? pkg.deprecated ?? pkg.described?.deprecated,
    claimants:
      claimants.length > 0 ? claimants.toSorted((a, b) => compareText(a.name, b.name)) : undefined,
    versions,
  };
}

/** A name leads to one package: its owner, else the first that has had it. */
function withFormerNames(packages: Package[], { seen }: CrawlFindings): Package[] {
  const inherited = new Map(
    [...seen.keys()].map(({ name, candidate }) => [name, candidate.formerNames ?? []]),
  );
  const taken = new Set(packages.map(({ name }) => name));
  const take = (names: string[]) => {
    const free = [...new Set(names)].filter((name) => !taken.has(name));
    for (const name of free) taken.add(name);
    return free;
  };
  return packages
    .map((pkg) => ({ pkg, own: take(pkg.formerNames) }))
    .map(({ pkg, own }) => ({
      ...pkg,
      formerNames: [...own, ...take(inherited.get(pkg.name) ?? [])].sort(),
    }));
}

/** The previous index and what was seen give the next index. Pure: every rule of history is here. */
export function reconcile(
  previous: Index | null,
  findings: CrawlFindings,
  rules: OperatorSettings & Pick<Settings, 'tags'>,
): Pick<Index, 'packages' | 'problems'> {
  const earlier = new Map<string, Problem[]>();
  for (const problem of previous?.problems.filter(({ code }) => TAG_CODES.has(code)) ?? []) {
    append(earlier, problem.package, problem);
  }

  // No readers have version 0, so the next crawl rereads it.
  const markedForReread = (pkg: Package, before: Package | null) =>
    before && findings.unrefreshed.has(before) ? { ...pkg, readerVersion: 0 } : pkg;

  const claimed = [...findings.seen].map(([claim, seen]): Step => {
    const before = claim.previous;
    const { pkg, problems } = followClaim(
      claim,
      seen,
      rules,
      earlier.get(before?.name ?? claim.name) ?? [],
    );
    const isUnsettled = claim.takeover ? seen.kind !== 'found' : seen.kind === 'unknown';
    const reported = before ? findings.claimants.get(before) : undefined;
    const claimants = reported ?? (isUnsettled ? before?.claimants : []);
    return {
      pkg: pkg && applyOperatorSettings(markedForReread(pkg, before), rules, claimants),
      problems,
    };
  });
  const unclaimed = findings.unclaimed.map(({ previous: pkg, gone }): Step => ({
    pkg: applyOperatorSettings(
      unchecked(gone ? missing(pkg) : markedForReread(pkg, pkg)),
      rules,
      findings.claimants.get(pkg),
    ),
    problems: [],
  }));

  const steps = [...claimed, ...unclaimed];
  const sorted = steps.flatMap(({ pkg }) => pkg ?? []).sort((a, b) => compareText(a.name, b.name));
  const { packages, problems: linkProblems } = linkPackages(withFormerNames(sorted, findings));
  const unlisted = findings.listedWhole ? [] : (previous?.problems ?? []);
  const gone = findings.unclaimed.flatMap(({ previous: pkg, gone: isGone }) =>
    isGone ? pkg.name : [],
  );
  const checked = new Set([
    ...findings.placed,
    ...gone,
    ...[...findings.seen.keys()].flatMap(namesOf),
  ]);
  const problems = [
    findings.problems,
    unlisted.filter(
      ({ code, package: name }) =>
        LISTING_CODES.has(code) || (TAG_CODES.has(code) && !checked.has(name)),
    ),
    steps.flatMap((step) => step.problems),
    packageProblems(packages, rules.tags),
    linkProblems,
  ];
  return { packages, problems: sortProblems(problems.flat()) };
}
