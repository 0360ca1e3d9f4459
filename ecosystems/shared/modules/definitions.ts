import { headOf, itemsOf, restOf, stringOf, textOf, type Datum } from '../sexp/datum.js';
import type { SexpSource } from '../sexp/source.js';
import type { ModuleUnit, SourceDefinition } from './parsed-file.js';

/** One of the names that a form defines. */
export interface DefinedName extends Omit<SourceDefinition, 'name' | 'line'> {
  name: string | undefined;
  isPrivate?: boolean;
  /** The form also defines names that are not listed. */
  hasMore?: boolean;
  /** The part of the form that defines it, if not the whole. */
  at?: Datum;
}

/** Gets the forms after the `define`. The comment before the form belongs to the first name. */
export type Definer = (operands: Datum[], source: SexpSource) => DefinedName[];

/** What the top-level forms of one Lisp do. */
export interface TopLevel {
  definers: ReadonlyMap<string, Definer>;
  /** The forms inside one such as `begin`, which are at the top level too. */
  bodyOf(form: Datum): Datum[] | undefined;
  /** Matches the heads of the forms that the caller reads, or that define nothing. */
  known: RegExp;
  /** Matches the text of code that exports. */
  exporting?: RegExp;
}

/** From `{ 'define define*': definer }`. */
export function definersOf(table: Record<string, Definer>): [string, Definer][] {
  return Object.entries(table).flatMap(([heads, definer]) =>
    heads.split(' ').map((head): [string, Definer] => [head, definer]),
  );
}

/** `f` for `f`, `(f x)` and the curried `((f x) y)`. */
export function definedName(target: Datum | undefined): string | undefined {
  return target?.kind === 'list' ? definedName(itemsOf(target)[0]) : textOf(target);
}

/** `(f x y)` for the parameters `(x y)` or `[x y]`, and `(f . xs)` for `xs`. */
export function callOf(name = '', parameters: Datum | undefined, source: SexpSource) {
  if (!parameters) return undefined;
  const text = source.excerpt(parameters);
  const inner = 'items' in parameters ? text.replace(/^.|[)\]]$/g, '').trim() : `. ${text}`;
  return inner === '' || inner === '. nil' ? `(${name})` : `(${name} ${inner})`;
}

/** A string with nothing after it is the value, not the documentation. */
export const docstringOf = (body: Datum[]) => (body.length > 1 ? stringOf(body[0]) : undefined);

/** `(defun name (parameters) "doc" …)`, as in Common Lisp and Emacs Lisp. */
export const withParameters =
  (kind: string): Definer =>
  ([target, parameters, ...rest], source) => {
    const name = textOf(target);
    const body = rest.filter((form) => headOf(form) !== 'declare');
    return [{ name, kind, signature: callOf(name, parameters, source), doc: docstringOf(body) }];
  };

/** A name, and its docstring at a fixed place. */
export const withDocAt =
  (kind: string, place: number): Definer =>
  (operands) => [{ name: textOf(operands[0]), kind, doc: stringOf(operands[place]) }];

export function flattened(forms: Datum[], language: Pick<TopLevel, 'bodyOf'>): Datum[] {
  return forms.flatMap((form) => {
    const body = language.bodyOf(form);
    return body ? flattened(body, language) : [form];
  });
}

const LOOKS_LIKE_DEFINER = /(?:^|[-:/])def(?!ault)/;
const LOOKS_LIKE_EXPORTER = /provide|export|public/;

/** Reads the definitions among top-level forms, and notes what only running them would show. */
export function scanTopLevel(body: Datum[], source: SexpSource, language: TopLevel) {
  const forms = flattened(body, language);
  const definitions: SourceDefinition[] = [];
  const [defines, calls, exporters] = [new Set<string>(), new Set<string>(), new Set<string>()];
  let definesMore = source.error !== undefined;
  let incomplete = definesMore;
  for (const form of forms) {
    const head = headOf(form) ?? '';
    const definer = language.definers.get(head);
    if (form.kind !== 'list' || (!definer && language.known.test(head))) continue;
    const isGuess = !definer && LOOKS_LIKE_DEFINER.test(head);
    const guess = isGuess ? [{ name: definedName(restOf(form)[0]), kind: head, isGuess }] : [];
    const found: DefinedName[] = definer?.(restOf(form), source) ?? guess;
    const exports = language.exporting?.test(source.slice(form) ?? '') ?? false;
    for (const [place, { name, isPrivate, hasMore, at, ...rest }] of found.entries()) {
      if (!name) continue;
      const doc = rest.doc ?? (place === 0 ? source.commentBefore(form) : undefined);
      definitions.push({ ...rest, name, doc, line: source.lineOf(at ?? form) });
      if (!isPrivate && !rest.isGuess) defines.add(name);
      if (exports && definer && place === 0 && !language.known.test(head)) exporters.add(name);
      definesMore ||= hasMore === true;
    }
    if (definer) continue;
    if (head.length <= 100) calls.add(head);
    definesMore ||= isGuess;
    incomplete ||= language.exporting !== undefined && (exports || LOOKS_LIKE_EXPORTER.test(head));
  }
  definesMore ||= definitions.some(({ name, kind }) => kind === 'macro' && calls.has(name));
  return {
    forms,
    /** What follows the heads of all such forms. */
    under: (...heads: string[]) =>
      forms.filter((form) => heads.includes(headOf(form) ?? '')).flatMap(restOf),
    definitions,
    defines: [...defines],
    definesMore,
    /** For a language in which any macro may export. */
    hidden: {
      incomplete,
      exporters: [...exporters],
      calls: [...calls],
    } satisfies Partial<ModuleUnit>,
  };
}

export type ScannedForms = ReturnType<typeof scanTopLevel>;
