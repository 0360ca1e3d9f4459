import {
  ABSENT,
  combine,
  type Assignment,
  type Incompatibility,
  type StateSet,
  type Variable,
} from './incompatibility.js';

/** The decisions so far, and all that follows from them. */
export class PartialSolution<C> {
  /** Packages that must be installed and have no version yet. */
  readonly undecided = new Set<Variable<C>>();
  readonly #assignments: Assignment<C>[] = [];
  #level = 0;

  get decided(): Variable<C>[] {
    return this.#assignments.filter(({ cause }) => !cause).map(({ variable }) => variable);
  }

  learn(learned: Incompatibility<C>): void {
    for (const variable of learned.terms.keys()) variable.incompatibilities.push(learned);
  }

  decide(variable: Variable<C>, state: StateSet): void {
    this.#level++;
    this.#assign(variable, state, null);
  }

  /** Unit propagation. Gives the proof if there can be no solution. */
  propagate(start: Variable<C>): Incompatibility<C> | null {
    const changed = new Set([start]);
    for (const variable of changed) {
      changed.delete(variable);
      // Newest first: what was learned last is the most general.
      for (const rule of variable.incompatibilities.toReversed()) {
        if (this.#apply(rule, changed) !== 'conflict') continue;
        const learned = this.#resolveConflict(rule);
        if (learned.terms.size === 0) return learned;
        changed.clear();
        this.#apply(learned, changed);
        break;
      }
    }
    return null;
  }

  /** If all terms but one hold, that one must not. */
  #apply(rule: Incompatibility<C>, changed: Set<Variable<C>>): 'conflict' | 'no conflict' {
    let last: Variable<C> | undefined;
    let barred = 0n;
    for (const [variable, states] of rule.terms) {
      const shared = variable.open & states;
      if (shared === variable.open) continue;
      if (shared === 0n || last) return 'no conflict';
      last = variable;
      barred = shared;
    }
    if (!last) return 'conflict';
    this.#assign(last, last.open ^ barred, rule);
    changed.add(last);
    return 'no conflict';
  }

  /** Finds the root cause of a conflict, and undoes the last decision that had a part in it. */
  #resolveConflict(conflict: Incompatibility<C>): Incompatibility<C> {
    for (let rule = conflict; ;) {
      const [latest, previous] = [...rule.terms]
        .flatMap(([variable, states]) => {
          return variable.assignments.find(({ open }) => (open & states) === open) ?? [];
        })
        .sort((a, b) => b.position - a.position);
      if (!latest) return rule;
      if (latest.cause && latest.level === (previous?.level ?? 0)) {
        rule = combine(rule, latest.cause, latest.variable);
        continue;
      }
      if (rule !== conflict) this.learn(rule);
      for (const variable of rule.terms.keys()) variable.conflicts++;
      // PubGrub goes back further, to `previous`, but then redoes hundreds of sound decisions.
      this.#backtrack(latest.level - 1);
      return rule;
    }
  }

  #assign(variable: Variable<C>, open: StateSet, cause: Incompatibility<C> | null): void {
    const position = this.#assignments.length;
    const assignment = { variable, open, cause, level: this.#level, position };
    this.#assignments.push(assignment);
    variable.assignments.push(assignment);
    this.#refresh(variable);
  }

  #backtrack(level: number): void {
    const kept = this.#assignments.findLastIndex((assignment) => assignment.level <= level) + 1;
    for (const { variable } of this.#assignments.splice(kept)) {
      variable.assignments.pop();
      this.#refresh(variable);
    }
    this.#level = level;
  }

  #refresh(variable: Variable<C>): void {
    const last = variable.assignments.at(-1);
    variable.open = last?.open ?? variable.all;
    if (last?.cause && (variable.open & ABSENT) === 0n) this.undecided.add(variable);
    else this.undecided.delete(variable);
  }
}
