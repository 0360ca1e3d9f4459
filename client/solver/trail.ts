import {
  ABSENT,
  combine,
  type Assignment,
  type Incompatibility,
  type States,
  type Unknown,
} from './incompatibility.js';

/** The decisions so far and all that follows from them: PubGrub's partial solution. */
export class Trail<C> {
  /** Packages that must be installed and have no version yet. */
  readonly undecided = new Set<Unknown<C>>();
  readonly #assignments: Assignment<C>[] = [];
  #level = 0;

  get decided(): Unknown<C>[] {
    return this.#assignments.filter(({ cause }) => !cause).map(({ unknown }) => unknown);
  }

  learn(learnt: Incompatibility<C>): void {
    for (const unknown of learnt.terms.keys()) unknown.incompatibilities.push(learnt);
  }

  decide(unknown: Unknown<C>, state: States): void {
    this.#level++;
    this.#assign(unknown, state, null);
  }

  /** Draws every conclusion from a change. Gives the proof if there can be no solution. */
  propagate(start: Unknown<C>): Incompatibility<C> | null {
    const changed = new Set([start]);
    for (const unknown of changed) {
      changed.delete(unknown);
      // Newest first: what was learnt last is the most general.
      for (const rule of unknown.incompatibilities.toReversed()) {
        if (this.#apply(rule, changed) !== 'conflict') continue;
        const learnt = this.#backOutOf(rule);
        if (learnt.terms.size === 0) return learnt;
        changed.clear();
        this.#apply(learnt, changed);
        break;
      }
    }
    return null;
  }

  /** If all terms but one hold, that one must not. */
  #apply(rule: Incompatibility<C>, changed: Set<Unknown<C>>): 'conflict' | 'fine' {
    let last: Unknown<C> | undefined;
    let barred = 0n;
    for (const [unknown, states] of rule.terms) {
      const shared = unknown.open & states;
      if (shared === unknown.open) continue;
      if (shared === 0n || last) return 'fine';
      last = unknown;
      barred = shared;
    }
    if (!last) return 'conflict';
    this.#assign(last, last.open ^ barred, rule);
    changed.add(last);
    return 'fine';
  }

  /** Finds the root cause of a conflict, and undoes the last decision that had a part in it. */
  #backOutOf(conflict: Incompatibility<C>): Incompatibility<C> {
    for (let rule = conflict; ;) {
      const [latest, previous] = [...rule.terms]
        .flatMap(([unknown, states]) => {
          return unknown.assignments.find(({ open }) => (open & states) === open) ?? [];
        })
        .sort((a, b) => b.position - a.position);
      if (!latest) return rule;
      if (latest.cause && latest.level === (previous?.level ?? 0)) {
        rule = combine(rule, latest.cause, latest.unknown);
        continue;
      }
      if (rule !== conflict) this.learn(rule);
      for (const unknown of rule.terms.keys()) unknown.conflicts++;
      // PubGrub goes back further, to `previous`, but then redoes hundreds of sound decisions.
      this.#undoAbove(latest.level - 1);
      return rule;
    }
  }

  #assign(unknown: Unknown<C>, open: States, cause: Incompatibility<C> | null): void {
    const position = this.#assignments.length;
    const assignment = { unknown, open, cause, level: this.#level, position };
    this.#assignments.push(assignment);
    unknown.assignments.push(assignment);
    this.#refresh(unknown);
  }

  #undoAbove(level: number): void {
    const kept = this.#assignments.findLastIndex((assignment) => assignment.level <= level) + 1;
    for (const { unknown } of this.#assignments.splice(kept)) {
      unknown.assignments.pop();
      this.#refresh(unknown);
    }
    this.#level = level;
  }

  #refresh(unknown: Unknown<C>): void {
    const last = unknown.assignments.at(-1);
    unknown.open = last?.open ?? unknown.all;
    if (last?.cause && (unknown.open & ABSENT) === 0n) this.undecided.add(unknown);
    else this.undecided.delete(unknown);
  }
}
