import { append } from '../../registry/maps.js';

/** What one version, or the project, asks of a package. */
export interface Constraint<C> {
  package: string;
  /** How explanations word the constraint. Equal text must allow equal choices of a package. */
  text: string;
  allows(choice: C): boolean;
}

/** These choices of a package, or the project for a null `owner`, have this constraint. */
export interface Fact<C> {
  owner: { name: string; choices: C[] } | null;
  constraint: Constraint<C>;
}

/**
 * A set of a package's possible states, as bits: bit 0 is "not installed", and bit n + 1 is its
 * nth choice. Every version is known beforehand, so no algebra of ranges is needed.
 */
export type StateSet = bigint;

export const ABSENT: StateSet = 1n;
export const stateOf = (position: number): StateSet => 2n << BigInt(position);

/** A package, and what the search has found out about it. */
export interface Variable<C> {
  name: string;
  choices: C[];
  all: StateSet;
  /** What the assignments so far leave open. */
  open: StateSet;
  assignments: Assignment<C>[];
  incompatibilities: Incompatibility<C>[];
  conflicts: number;
}

export interface Assignment<C> {
  variable: Variable<C>;
  /** What is open after it. */
  open: StateSet;
  /** How many decisions stand at or before it. */
  level: number;
  position: number;
  /** Null for a decision. */
  cause: Incompatibility<C> | null;
}

/** In no solution is every one of these packages in one of its listed states. */
export interface Incompatibility<C> {
  terms: Map<Variable<C>, StateSet>;
  origin: Fact<C> | [Incompatibility<C>, Incompatibility<C>];
}

export function incompatibility<C>(
  terms: Iterable<readonly [Variable<C>, StateSet]>,
  origin: Incompatibility<C>['origin'],
): Incompatibility<C> {
  const merged = new Map<Variable<C>, StateSet>();
  for (const [variable, states] of terms) {
    // A term that always holds says nothing.
    if (states !== variable.all) merged.set(variable, states & (merged.get(variable) ?? states));
  }
  return { terms: merged, origin };
}

/** Resolution: what follows from two incompatibilities, whichever state `pivot` is in. */
export function combine<C>(
  first: Incompatibility<C>,
  second: Incompatibility<C>,
  pivot: Variable<C>,
): Incompatibility<C> {
  const others = [...first.terms, ...second.terms].filter(([variable]) => variable !== pivot);
  const either = (first.terms.get(pivot) ?? 0n) | (second.terms.get(pivot) ?? 0n);
  return incompatibility([...others, [pivot, either]], [first, second]);
}

/** The facts that an incompatibility was derived from, from the project outwards. */
export function factsBehind<C>(conclusion: Incompatibility<C>): Fact<C>[] {
  const byOwner = new Map<string | null, Fact<C>[]>();
  const ancestors = new Set([conclusion]);
  for (const { origin } of ancestors) {
    if (Array.isArray(origin)) origin.forEach((parent) => ancestors.add(parent));
    else {
      const owner = origin.owner?.name ?? null;
      append(byOwner, owner, origin);
    }
  }
  const take = (owner: string | null) => {
    const facts = byOwner.get(owner) ?? [];
    byOwner.delete(owner);
    return facts;
  };
  const chain: Fact<C>[] = [];
  const waiting = take(null).sort((a, b) => (a.constraint.package < b.constraint.package ? 1 : -1));
  for (let fact = waiting.pop(); fact; fact = waiting.pop()) {
    chain.push(fact);
    waiting.push(...take(fact.constraint.package));
  }
  return [...chain, ...[...byOwner.values()].flat()];
}
