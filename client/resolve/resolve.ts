import type { Lock, Requirement } from '../project/lock.js';
import type { Session } from '../session.js';
import type { Need } from '../solver/puzzle.js';
import { solve } from '../solver/solve.js';
import { constraintOf, meets, type Choice } from './choice.js';
import { conflictOf } from './conflict.js';
import { Origins, type Request } from './origins.js';
import { needOfWish } from './wishes.js';

/**
 * Chooses versions. What only a fetch can tell (a branch's dependencies, a trusted repository's
 * tags) is left out of a solve, fetched if the solution turns out to need it, and solved again.
 * Leaving a need out can only make solving easier, so a failure on the way is a real one.
 */
export async function resolve(
  session: Session,
  request: Request,
): Promise<Pick<Lock, 'packages' | 'manifest'>> {
  const origins = new Origins(session, request);
  const wished: Need<Choice>[] = [];
  for (const [name, wish] of request.wishes) wished.push(await needOfWish(origins, name, wish));
  const manifest = origins.requirementsIn(request.manifest, '', true);
  const soughtRefs = new Set<string>();

  const linked = (requirements: Requirement[]) =>
    requirements.map((requirement) => ({
      ...requirement,
      package: origins.providerOf(requirement),
    }));

  const isUnsought = (name: string, ref: string) =>
    !origins.of(name).isOverride && !origins.hasRef(name, ref) && !soughtRefs.has(`${name} ${ref}`);

  function needsOf(requirements: Requirement[], asksForPrerelease: Set<string>): Need<Choice>[] {
    return requirements.flatMap((requirement) => {
      const name = origins.providerOf(requirement);
      if (name === null || (requirement.ref && isUnsought(name, requirement.ref))) return [];
      // Parsed when first asked: most needs share their text with one that was.
      let test: ((choice: Choice) => boolean) | undefined;
      const allows = (choice: Choice) =>
        origins.of(name).isOverride === true ||
        (test ??= meets(requirement, asksForPrerelease.has(name)))(choice);
      return { package: name, text: constraintOf(requirement), allows };
    });
  }

  /** Gives whether anything new was learnt. */
  async function fetchWhatIsUnknown(chosen: Choice[]): Promise<boolean> {
    let learnt = false;
    for (const choice of chosen) {
      if (!choice.read) continue;
      choice.entry = await choice.read();
      delete choice.read;
      learnt = true;
    }
    for (const requirement of [manifest, ...chosen.map(({ entry }) => entry.dependencies)].flat()) {
      if (await origins.addTrusted(requirement)) learnt = true;
      const name = origins.providerOf(requirement);
      if (name === null || !requirement.ref || !isUnsought(name, requirement.ref)) continue;
      soughtRefs.add(`${name} ${requirement.ref}`);
      await origins.addRef(name, requirement.ref);
      learnt = true;
    }
    return learnt;
  }

  for (;;) {
    session.signal.throwIfAborted();
    const direct = [...wished, ...needsOf(manifest, new Set())];
    const prereleases = direct.filter((need) =>
      origins.of(need.package).choices.some((c) => c.version?.prerelease.length && need.allows(c)),
    );
    const asked = new Set(prereleases.map((need) => need.package));
    const declared = needsOf(manifest, asked);
    const answer = solve<Choice>({
      needs: [...wished, ...declared],
      choices: (name) => origins.of(name).choices,
      needsOf: ({ entry }) => needsOf(entry.dependencies, asked),
      isPreferred: ({ isKept }) => isKept === true,
      // What is being updated goes first, then what the lock holds; newcomers fit around them.
      rank: (name) => Number(request.previous.get(name)?.isKept ?? 2),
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
