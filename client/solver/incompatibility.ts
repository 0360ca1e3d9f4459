import { append } from '../../registry/maps.js';
import type { Fact } from './puzzle.js';

/**
 * A set of a package's possible states, as bits: bit 0 is "not installed", and bit n + 1 is its
 * nth choice. Every version is known beforehand, so no algebra of ranges is needed.
 */
export type States = bigint;

export const ABSENT: States = 1n;
export const stateOf = (position: number): States => 2n << BigInt(position);

/** A package, and what the search has found out about it. */
export interface Unknown<C> {
  name: string;
  choices: C[];
  all: States;
  /** What the assignments so far leave open. */
  open: States;
  assignments: Assignment<C>[];
  incompatibilities: Incompatibility<C>[];
  conflicts: number;
}

export interface Assignment<C> {
  unknown: Unknown<C>;
  /** What is open after it. */
  open: States;
  /** How many decisions stand at or before it. */
  level: number;
  position: number;
  /** Null for a decision. */
  cause: Incompatibility<C> | null;
}

/** In no solution is every one of these packages in one of its listed states. */
export interface Incompatibility<C> {
  terms: Map<Unknown<C>, States>;
  origin: Fact<C> | [Incompatibility<C>, Incompatibility<C>];
}

export function incompatibility<C>(
  terms: Iterable<readonly [Unknown<C>, States]>,
  origin: Incompatibility<C>['origin'],
): Incompatibility<C> {
  const merged = new Map<Unknown<C>, States>();
  for (const [unknown, states] of terms) {
    // A term that always holds says nothing.
    if (states !== unknown.all) merged.set(unknown, states & (merged.get(unknown) ?? states));
  }
  return { terms: merged, origin };
}

/** What follows from two incompatibilities, whichever state `pivot` is in. */
export function combine<C>(
  first: Incompatibility<C>,
  second: Incompatibility<C>,
  pivot: Unknown<C>,
): Incompatibility<C> {
  const others = [...first.terms, ...second.terms].filter(([unknown]) => unknown !== pivot);
  const either = (first.terms.get(pivot) ?? 0n) | (second.terms.get(pivot) ?? 0n);
  return incompatibility([...others, [pivot, either]], [first, second]);
}

/** The facts that an incompatibility was derived from, in reading order. */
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
  const waiting = take(null).sort((a, b) => (a.need.package < b.need.package ? 1 : -1));
  for (let fact = waiting.pop(); fact; fact = waiting.pop()) {
    chain.push(fact);
    waiting.push(...take(fact.need.package));
  }
  return [...chain, ...[...byOwner.values()].flat()];
}
