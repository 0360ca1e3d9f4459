import type { Lockfile, LockDependency } from '../project/lock.js';
import type { Session } from '../session.js';
import type { Constraint } from '../solver/incompatibility.js';
import { solve } from '../solver/solve.js';
import {
  describeConstraint,
  isPrerelease,
  meets,
  type Choice,
  type PreviousChoice,
} from './choice.js';
import { conflictOf } from './conflict.js';
import { PackageOrigins, type ResolveRequest } from './origins.js';
import { constraintOfSpec } from './spec-constraint.js';

const RANKS = { updated: 0, locked: 1, added: 2 };

function rankOf(previous: PreviousChoice | undefined): number {
  if (!previous) return RANKS.added;
  return previous.isKept ? RANKS.locked : RANKS.updated;
}

/**
 * Chooses versions. What only a fetch can tell (a branch's dependencies, a trusted repository's
 * tags) is left out of a solve, fetched if the solution turns out to need it, and solved again.
 * Leaving a constraint out can only make solving easier, so a failure on the way is a real one.
 */
export async function resolve(
  session: Session,
  request: ResolveRequest,
): Promise<Pick<Lockfile, 'packages' | 'manifest'>> {
  const origins = new PackageOrigins(session, request);
  const requested: Constraint<Choice>[] = [];
  for (const [name, spec] of request.specs)
    requested.push(await constraintOfSpec(origins, name, spec));
  const manifest = origins.linkDependencies(request.manifest, '', true);
  const fetchedRefs = new Set<string>();

  const linked = (dependencies: LockDependency[]) =>
    dependencies.map((dependency) => ({
      ...dependency,
      package: origins.providerOf(dependency),
      project: request.isOwn?.(dependency) || undefined,
    }));

  const isRefUnfetched = (name: string, ref: string) =>
    !origins.of(name).isOverride &&
    !origins.hasRef(name, ref) &&
    !fetchedRefs.has(`${name} ${ref}`);

  function constraintsOf(
    dependencies: LockDependency[],
    asksForPrerelease: Set<string>,
  ): Constraint<Choice>[] {
    return dependencies.flatMap((dependency) => {
      const name = origins.providerOf(dependency);
      if (name === null || (dependency.ref && isRefUnfetched(name, dependency.ref))) return [];
      // Parsed lazily: the solver tests only one of the constraints with equal text.
      let test: ((choice: Choice) => boolean) | undefined;
      const allows = (choice: Choice) =>
        origins.of(name).isOverride === true ||
        (test ??= meets(dependency, asksForPrerelease.has(name)))(choice);
      return { package: name, text: describeConstraint(dependency), allows };
    });
  }

  /** Gives whether anything new was learned. */
  async function fetchWhatIsUnknown(chosen: Choice[]): Promise<boolean> {
    let learned = false;
    for (const choice of chosen) {
      if (!choice.read) continue;
      choice.entry = await choice.read();
      delete choice.read;
      learned = true;
    }
    for (const dependency of [manifest, ...chosen.map(({ entry }) => entry.dependencies)].flat()) {
      if (await origins.addTrusted(dependency)) learned = true;
      const name = origins.providerOf(dependency);
      if (name === null || !dependency.ref || !isRefUnfetched(name, dependency.ref)) continue;
      fetchedRefs.add(`${name} ${dependency.ref}`);
      await origins.addRef(name, dependency.ref);
      learned = true;
    }
    return learned;
  }

  for (;;) {
    session.signal.throwIfAborted();
    const direct = [...requested, ...constraintsOf(manifest, new Set())];
    const prereleases = direct.filter((constraint) =>
      origins.of(constraint.package).choices.some((c) => isPrerelease(c) && constraint.allows(c)),
    );
    const asked = new Set(prereleases.map((constraint) => constraint.package));
    const declared = constraintsOf(manifest, asked);
    const answer = solve<Choice>({
      constraints: [...requested, ...declared],
      choices: (name) => origins.of(name).choices,
      constraintsOf: ({ entry }) => constraintsOf(entry.dependencies, asked),
      isPreferred: ({ isKept }) => isKept === true,
      rank: (name) => rankOf(request.previous.get(name)),
    });
    if (!answer.solved) throw conflictOf(answer.facts, (name) => origins.of(name), declared);
    if (await fetchWhatIsUnknown([...answer.chosen.values()])) continue;
    const entries = [...answer.chosen].map(
      ([name, { entry }]) =>
        [name, { ...entry, dependencies: linked(entry.dependencies) }] as const,
    );
    return { packages: new Map(entries), manifest: linked(manifest) };
  }
}
