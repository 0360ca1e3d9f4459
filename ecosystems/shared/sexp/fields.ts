import { placeOf } from '../../../registry/text.js';
import type { Manifest } from '../manifest.js';
import {
  DatumError,
  headOf,
  itemsOf,
  restOf,
  textOf,
  textsOf,
  unquoted,
  written,
  type Datum,
} from './datum.js';

/** The named fields of a Lisp manifest. Of a repeated field, the first counts. */
export class SexpFields {
  readonly #values = new Map<string, Datum[]>();

  constructor(entries: (readonly [string | undefined, Datum[]])[]) {
    for (const [key, values] of entries) {
      if (key !== undefined && !this.#values.has(key)) this.#values.set(key, values);
    }
  }

  /** From `(key value…) (key value…)`. */
  static ofForms(forms: Datum[]): SexpFields {
    return new SexpFields(forms.map((form) => [headOf(form), restOf(form)]));
  }

  /** From `:key value :key value`. A list's items are its key's values. */
  static ofProperties(items: Datum[]): SexpFields {
    const entries: [string, Datum[]][] = [];
    for (let at = 0; at < items.length; at += 2) {
      const [key, value] = [items[at], items[at + 1]];
      if (!key) break;
      if (key.kind === 'opaque') continue;
      if (key.kind !== 'keyword') throw expected('a keyword', key);
      if (!value) throw new DatumError(`"${key.text}" has no value`, key.at);
      entries.push([key.text, value.kind === 'list' ? itemsOf(value) : [value]]);
    }
    return new SexpFields(entries);
  }

  /** One for the forms themselves, and one for each branch of a `cond-expand` among them. */
  static ofBranches(forms: Datum[]): SexpFields[] {
    const branches = forms.filter((form) => headOf(form) === 'cond-expand').flatMap(restOf);
    return [
      SexpFields.ofForms(forms),
      ...branches.flatMap((one) => SexpFields.ofBranches(restOf(one))),
    ];
  }

  has(key: string): boolean {
    return this.#values.has(key);
  }

  values(...keys: string[]): Datum[] {
    return keys.flatMap((key) => this.#values.get(key) ?? []);
  }

  /** `(key a b)`, `(key (a b))` and `(key '(a b))` all give a and b. */
  texts(...keys: string[]): string[] {
    const values = this.values(...keys).map(unquoted);
    return textsOf(
      values.flatMap((one) => (one.kind === 'list' ? itemsOf(one) : [one])).map(unquoted),
    );
  }

  text(...keys: string[]): string | undefined {
    return this.texts(...keys)[0];
  }
}

export function expected(what: string, found: Datum): DatumError {
  const shown = written(found);
  const excerpt = shown.length > 40 ? `${shown.slice(0, 40)}…` : shown;
  return new DatumError(`expected ${what}, but found ${excerpt}`, found.at);
}

/** The text of an atom that must be there. */
export function nameOf(datum: Datum, what = 'the name of a dependency'): string {
  const name = textOf(datum.kind === 'list' ? datum.items[0] : datum);
  if (name === undefined) throw expected(what, datum);
  return name;
}

/** A constraint's text. One that is computed or misshapen is kept, so that it never means "any". */
export function constraintOf(datum: Datum | undefined): string | undefined {
  return textOf(datum) ?? (datum && written(datum));
}

/** `acme/tide` for `(acme tide)`, and `tide` for `tide`. */
export function joinedName(datum: Datum | undefined): string | undefined {
  return textOf(datum) ?? (textsOf(itemsOf(datum)).join('/') || undefined);
}

/** The `version` and `versionLine` of a manifest. */
export function versionAt(source: string, datum: Datum | undefined): Partial<Manifest> {
  if (!datum) return {};
  return { version: textOf(datum), versionLine: () => placeOf(source, datum.at).line };
}

/** Whether a form opens at the start of a line. It tells a broken manifest from another file. */
export function opensForm(source: string, head: string): boolean {
  return new RegExp(String.raw`^[ \t]*[([]\s{0,80}(?:${head})(?![^\s()[\]"])`, 'm').test(source);
}
