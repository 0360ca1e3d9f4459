import { placeOf } from '../../../registry/text.js';
import type { Manifest } from '../manifest.js';
import { isCode, pairOf, splitAt, type Expression } from './expressions.js';
import { tokenOf } from './tokens.js';

/** Stands for a value that only running the program would give. */
export const COMPUTED: Expression = [tokenOf('computed', '', 0)];

// Names can be defined by one another, in a cycle or doubling at each step.
const MAX_DEPTH = 20;
const MAX_LOOKED_UP_TOKENS = 100_000;

export interface LiteralFields {
  values: Map<string, Expression>;
  /** Some come from elsewhere, as in `**extra`, so one that is not here may yet be set. */
  isPartial: boolean;
}

/** The literals of a program, and the names that stand for them. Nothing is evaluated. */
export class Literals {
  readonly #values = new Map<string, Expression>();
  readonly #changed = new Set<string>();
  #lookedUp = 0;

  /** A name that is given two values has none that is known. */
  define(name: string, value: Expression): void {
    this.#values.set(name, this.#values.has(name) ? COMPUTED : value);
  }

  has(name: string): boolean {
    return this.#values.has(name) || this.#changed.has(name);
  }

  /** The program adds to it later, so its literal is only a part of it. */
  change(name: string): void {
    this.#changed.add(name);
  }

  /** Follows names, and takes off parentheses. */
  #resolve(written: Expression): { value: Expression; isChanged: boolean } {
    let [value, isChanged] = [written, false];
    for (let depth = 0; depth < MAX_DEPTH; depth++) {
      const [first, second] = value;
      const isCall = value.length === 2 && second?.kind === '(' && second.inner.length === 0;
      if (!first || (value.length > 1 && !isCall)) return { value, isChanged };
      const [only, ...others] = first.kind === '(' ? splitAt(first.inner, ',') : [];
      const next = first.kind === 'word' ? this.#values.get(first.text) : only;
      if (!next || others.length > 0) return { value, isChanged };
      this.#lookedUp += next.reduce((sum, { inner }) => sum + 1 + inner.length, 0);
      if (this.#lookedUp > MAX_LOOKED_UP_TOKENS) break;
      isChanged ||= this.#changed.has(first.text);
      value = next;
    }
    return { value: COMPUTED, isChanged };
  }

  /** Undefined unless it is one string, or several side by side. */
  text(written: Expression = []): string | undefined {
    const { value, isChanged } = this.#resolve(written);
    const strings = value.filter((token) => !isCode(token, '+', '..', '<>'));
    if (isChanged || !strings[0] || strings.some(({ kind }) => kind !== 'string')) return undefined;
    return strings.map(({ text }) => text).join('');
  }

  /** The items of a list, or of lists joined by `+`. Anything else is the one item. */
  items(written: Expression = [], depth = 0): Expression[] {
    if (depth > MAX_DEPTH) return [COMPUTED];
    const { value, isChanged } = this.#resolve(written);
    const rest = isChanged ? [COMPUTED] : [];
    // Elixir and Zig put a sign before the brace.
    const [list, ...after] = isCode(value[0], '%', '.') ? value.slice(1) : value;
    if (list && after.length === 0 && /^[([{]$/.test(list.kind)) {
      return [...splitAt(list.inner, ',', ';'), ...rest];
    }
    const parts = splitAt(value, '+', '++');
    const isChoice = value.some((token) => isCode(token, 'if', 'case', 'or', '||', '?'));
    const isOne = parts.length === 1 || isChoice || (pairOf(value) ?? this.text(value));
    if (isOne) return [value, ...rest];
    return [...parts.flatMap((part) => this.items(part, depth + 1)), ...rest];
  }

  /** The strings among the items. */
  texts(written: Expression | undefined): string[] {
    return this.items(written).flatMap((item) => this.text(item) ?? []);
  }

  fields(written: Expression | undefined): LiteralFields {
    return fieldsAmong(this.items(written));
  }

  /** A version that is a literal, with the line on which it stands in `source`. */
  version(source: string, written: Expression = []): Pick<Manifest, 'version' | 'versionLine'> {
    const at = this.#resolve(written).value[0]?.at ?? 0;
    return { version: this.text(written), versionLine: () => placeOf(source, at).line };
  }
}

export function fieldsAmong(items: Expression[]): LiteralFields {
  const pairs = items.map(pairOf).filter((pair) => pair !== undefined);
  return { values: new Map(pairs), isPartial: pairs.length < items.length };
}
