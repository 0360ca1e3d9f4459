export interface Atom {
  /** `opaque` is what only a running Lisp could give a value: `#.(…)`, `#!eof`, `#rx"…"`. */
  kind: 'symbol' | 'keyword' | 'string' | 'number' | 'character' | 'boolean' | 'opaque';
  /** Less its quotes, bars, escapes and keyword colon. A number is as written: `0.10`. */
  text: string;
  /** Its offset in the source. */
  at: number;
}

export interface Sequence {
  kind: 'list' | 'vector' | 'map';
  /** The tail of a dotted pair is the last item, or the last items if it is itself a list. */
  items: Datum[];
  /** What `#+` and `#-` left out here, and another implementation would read. */
  elsewhere?: Datum[];
  at: number;
  /** The offset after its closing bracket, if it has one. */
  end?: number;
}

export type Datum = Atom | Sequence;

/** Thrown at an offset, which whoever holds the text turns into a line and a column. */
export class DatumError extends Error {
  override name = 'DatumError';

  constructor(
    message: string,
    readonly at: number,
  ) {
    super(message);
  }
}

/** The items of a list; none for anything else. */
export function itemsOf(datum: Datum | undefined): Datum[] {
  return datum?.kind === 'list' ? datum.items : [];
}

/** The items of a list, a vector or a map. */
export function membersOf(datum: Datum | undefined): Datum[] {
  return datum && 'items' in datum ? datum.items : [];
}

/** The keys and values of `{:a 1 :b 2}` or `:a 1 :b 2`. Keys that are no atoms are left out. */
export function pairsOf(items: Datum[]): Map<string, Datum> {
  const pairs = new Map<string, Datum>();
  for (let at = 0; at < items.length; at += 2) {
    const [key, value] = [textOf(items[at]), items[at + 1]];
    if (key !== undefined && value) pairs.set(key, value);
  }
  return pairs;
}

export const stringOf = (datum: Datum | undefined) =>
  datum?.kind === 'string' ? datum.text : undefined;

/** The text of a symbol, keyword, string or number. */
export function textOf(datum: Datum | undefined): string | undefined {
  switch (datum?.kind) {
    case 'symbol':
    case 'keyword':
    case 'string':
    case 'number':
      return datum.text;
    default:
      return undefined;
  }
}

export function textsOf(data: Datum[]): string[] {
  return data.flatMap((datum) => textOf(datum) ?? []);
}

/** `a` for `(a b c)`. */
export function headOf(datum: Datum | undefined): string | undefined {
  return textOf(itemsOf(datum)[0]);
}

/** `b c` for `(a b c)`. */
export function restOf(datum: Datum | undefined): Datum[] {
  return itemsOf(datum).slice(1);
}

export function unquoted(datum: Datum): Datum {
  return (headOf(datum) === 'quote' && itemsOf(datum)[1]) || datum;
}

/** Close to how it was written, on one line. */
export function written(datum: Datum): string {
  if ('items' in datum) {
    return `${datum.kind === 'vector' ? '#' : ''}(${datum.items.map(written).join(' ')})`;
  }
  if (datum.kind === 'string') return JSON.stringify(datum.text);
  return datum.kind === 'keyword' ? `:${datum.text}` : datum.text;
}
