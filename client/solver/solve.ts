import {
  ABSENT,
  factsBehind,
  incompatibility,
  stateOf,
  type Constraint,
  type Fact,
  type Incompatibility,
  type StateSet,
  type Variable,
} from './incompatibility.js';
import { PartialSolution } from './partial-solution.js';

/** All that the solver knows. A choice is one version of a package; it is asked for lazily. */
export interface SolverInput<C> {
  constraints: Constraint<C>[];
  /** Highest first. */
  choices(name: string): C[];
  constraintsOf(choice: C): Constraint<C>[];
  /** Tried before the highest. */
  isPreferred?(choice: C): boolean;
  /** Where two packages cannot both have their best, the lower rank gets it. */
  rank?(name: string): number;
}

export type SolverResult<C> =
  | { solved: true; chosen: Map<string, C> }
  /** The facts cannot all hold. They are in reading order, from the project outwards. */
  | { solved: false; facts: Fact<C>[] };

const keyOf = <C>(constraint: Constraint<C>) => `${constraint.package}\0${constraint.text}`;

function getOrCreate<K, V>(known: Map<K, V>, key: K, make: () => V): V {
  const value = known.get(key) ?? make();
  known.set(key, value);
  return value;
}

function statesWhere<C>(choices: C[], test: (choice: C) => boolean): StateSet {
  return choices.reduce((states, choice, at) => (test(choice) ? states | stateOf(at) : states), 0n);
}

/** Turns constraints into incompatibilities, each once, as the search comes to them. */
function incompatibilityBuilder<C>(input: SolverInput<C>) {
  const variables = new Map<string, Variable<C>>();
  const excluded = new Map<string, StateSet>();
  const pending = new Map<Variable<C>, Map<string, C[]>>();

  const variableOf = (name: string) =>
    getOrCreate(variables, name, () => {
      const choices = input.choices(name);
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

  function unmet(constraint: Constraint<C>): [Variable<C>, StateSet] {
    const variable = variableOf(constraint.package);
    const refused = () =>
      ABSENT | statesWhere(variable.choices, (choice) => !constraint.allows(choice));
    return [variable, getOrCreate(excluded, keyOf(constraint), refused)];
  }

  function choicesByConstraint({ choices }: Variable<C>): Map<string, C[]> {
    const groups = new Map<string, C[]>();
    for (const choice of choices) {
      for (const constraint of input.constraintsOf(choice))
        getOrCreate(groups, keyOf(constraint), () => []).push(choice);
    }
    return groups;
  }

  return {
    ofProject: (constraint: Constraint<C>) =>
      incompatibility([unmet(constraint)], { owner: null, constraint }),
    /** One incompatibility covers the versions that share a constraint, so one conflict rules out all. */
    ofChoice: (variable: Variable<C>, choice: C): Incompatibility<C>[] => {
      const groups = getOrCreate(pending, variable, () => choicesByConstraint(variable));
      return input.constraintsOf(choice).flatMap((constraint) => {
        const choices = groups.get(keyOf(constraint));
        if (!choices) return [];
        groups.delete(keyOf(constraint));
        const sharing = new Set(choices);
        const states = statesWhere(variable.choices, (other) => sharing.has(other));
        const owner = { name: variable.name, choices };
        return incompatibility([[variable, states], unmet(constraint)], { owner, constraint });
      });
    },
  };
}

/**
 * Chooses one version of each package that is needed, by PubGrub: each conflict teaches a rule
 * that names only its causes, so the search never repeats it under other, irrelevant choices.
 * The terms follow doc/solver.md in https://github.com/dart-lang/pub.
 */
export function solve<C>(input: SolverInput<C>): SolverResult<C> {
  const { ofProject, ofChoice } = incompatibilityBuilder(input);
  const solution = new PartialSolution<C>();
  const direct = new Set(input.constraints.map((constraint) => constraint.package));
  const failure = (proof: Incompatibility<C>) =>
    ({ solved: false, facts: factsBehind(proof) }) as const;

  // Among equals, a package that has caused conflicts goes first, which finds dead ends sooner.
  const goesBefore = (a: Variable<C>, b: Variable<C>) =>
    ((input.rank?.(a.name) ?? 0) - (input.rank?.(b.name) ?? 0) ||
      Number(direct.has(b.name)) - Number(direct.has(a.name)) ||
      b.conflicts - a.conflicts) < 0;

  for (const rule of input.constraints.map(ofProject)) {
    const [variable] = rule.terms.keys();
    solution.learn(rule);
    const proof = variable ? solution.propagate(variable) : rule;
    if (proof) return failure(proof);
  }

  const tried = new Map<Variable<C>, C>();
  while (solution.undecided.size > 0) {
    const variable = [...solution.undecided].reduce((a, b) => (goesBefore(b, a) ? b : a));
    const open = variable.choices.filter((_, at) => (variable.open & stateOf(at)) !== 0n);
    const choice = (open.find((other) => input.isPreferred?.(other)) ?? open[0]) as C;
    for (const rule of ofChoice(variable, choice)) solution.learn(rule);
    tried.set(variable, choice);
    solution.decide(variable, stateOf(variable.choices.indexOf(choice)));
    const proof = solution.propagate(variable);
    if (proof) return failure(proof);
  }
  const chosen = solution.decided.map(
    (variable) => [variable.name, tried.get(variable) as C] as const,
  );
  return { solved: true, chosen: new Map(chosen) };
}
