import {
  ABSENT,
  factsBehind,
  incompatibility,
  stateOf,
  type Incompatibility,
  type States,
  type Unknown,
} from './incompatibility.js';
import type { Answer, Need, Puzzle } from './puzzle.js';
import { Trail } from './trail.js';

const keyOf = <C>(need: Need<C>) => `${need.package}\0${need.text}`;

function remembered<K, V>(known: Map<K, V>, key: K, make: () => V): V {
  const value = known.get(key) ?? make();
  known.set(key, value);
  return value;
}

function statesWhere<C>(choices: C[], test: (choice: C) => boolean): States {
  return choices.reduce((states, choice, at) => (test(choice) ? states | stateOf(at) : states), 0n);
}

/** Turns a puzzle's needs into incompatibilities, each once, as the search comes to them. */
function translator<C>(puzzle: Puzzle<C>) {
  const unknowns = new Map<string, Unknown<C>>();
  const refusals = new Map<string, States>();
  const untold = new Map<Unknown<C>, Map<string, C[]>>();

  const unknownOf = (name: string) =>
    remembered(unknowns, name, () => {
      const choices = puzzle.choices(name);
      const all = stateOf(choices.length) - 1n;
      return {
        name,
        choices,
        all,
        open: all,
        assignments: [],
        incompatibilities: [],
        conflicts: 0,
      };
    });

  function unmet(need: Need<C>): [Unknown<C>, States] {
    const unknown = unknownOf(need.package);
    const refused = () => ABSENT | statesWhere(unknown.choices, (choice) => !need.allows(choice));
    return [unknown, remembered(refusals, keyOf(need), refused)];
  }

  function choicesByNeed({ choices }: Unknown<C>): Map<string, C[]> {
    const groups = new Map<string, C[]>();
    for (const choice of choices) {
      for (const need of puzzle.needsOf(choice))
        remembered(groups, keyOf(need), () => []).push(choice);
    }
    return groups;
  }

  return {
    ofProject: (need: Need<C>) => incompatibility([unmet(need)], { owner: null, need }),
    /** One incompatibility speaks for all versions that share a need, so they fall together. */
    ofChoice: (unknown: Unknown<C>, choice: C): Incompatibility<C>[] => {
      const groups = remembered(untold, unknown, () => choicesByNeed(unknown));
      return puzzle.needsOf(choice).flatMap((need) => {
        const choices = groups.get(keyOf(need));
        if (!choices) return [];
        groups.delete(keyOf(need));
        const sharing = new Set(choices);
        const states = statesWhere(unknown.choices, (other) => sharing.has(other));
        const owner = { name: unknown.name, choices };
        return incompatibility([[unknown, states], unmet(need)], { owner, need });
      });
    },
  };
}

/**
 * Chooses one version of each package that is needed, by PubGrub: each conflict teaches a rule
 * that names only its causes, so the search never repeats it under other, irrelevant choices.
 */
export function solve<C>(puzzle: Puzzle<C>): Answer<C> {
  const { ofProject, ofChoice } = translator(puzzle);
  const trail = new Trail<C>();
  const direct = new Set(puzzle.needs.map((need) => need.package));
  const failure = (proof: Incompatibility<C>) =>
    ({ solved: false, facts: factsBehind(proof) }) as const;

  // Among equals, a package that has caused conflicts goes first, which finds dead ends sooner.
  const goesBefore = (a: Unknown<C>, b: Unknown<C>) =>
    ((puzzle.rank?.(a.name) ?? 0) - (puzzle.rank?.(b.name) ?? 0) ||
      Number(direct.has(b.name)) - Number(direct.has(a.name)) ||
      b.conflicts - a.conflicts) < 0;

  for (const rule of puzzle.needs.map(ofProject)) {
    const [unknown] = rule.terms.keys();
    trail.learn(rule);
    const proof = unknown ? trail.propagate(unknown) : rule;
    if (proof) return failure(proof);
  }

  const tried = new Map<Unknown<C>, C>();
  while (trail.undecided.size > 0) {
    const unknown = [...trail.undecided].reduce((a, b) => (goesBefore(b, a) ? b : a));
    const open = unknown.choices.filter((_, at) => (unknown.open & stateOf(at)) !== 0n);
    const choice = (open.find((other) => puzzle.isPreferred?.(other)) ?? open[0]) as C;
    for (const rule of ofChoice(unknown, choice)) trail.learn(rule);
    tried.set(unknown, choice);
    trail.decide(unknown, stateOf(unknown.choices.indexOf(choice)));
    const proof = trail.propagate(unknown);
    if (proof) return failure(proof);
  }
  const chosen = trail.decided.map((unknown) => [unknown.name, tried.get(unknown) as C] as const);
  return { solved: true, chosen: new Map(chosen) };
}
