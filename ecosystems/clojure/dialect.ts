import { itemsOf, membersOf, pairsOf, type Datum } from '../shared/sexp/datum.js';
import type { Dialect } from '../shared/sexp/dialects.js';
import { readQuoted } from '../shared/sexp/quoted.js';

const META = '^';

/** https://clojure.org/reference/reader. `^meta x` reads as the list `(^ meta x)`. */
export const clojure: Dialect = {
  keywords: [':name'],
  brackets: 'vector',
  hash: 'letter',
  escapes: 'fixed-width',
  prefixes: "'`~@",
  bars: false,
  braces: true,
  readOwn(cursor, nested) {
    const { at } = cursor;
    if (cursor.peek() === '{') return nested.sequence('map');
    const mark = cursor.take(/,|#?\^|\\(?:\w+|[^])|#(?:[_'=]|\?@?|:[^\s{]{0,200}|(?=[({"]))/y);
    if (mark === undefined) return undefined;
    if (mark === ',') return null;
    if (mark.startsWith('\\')) return { kind: 'character', text: mark, at };
    if (mark === '#' && cursor.peek() === '"') {
      return { kind: 'opaque', text: readQuoted(cursor, 'pattern'), at };
    }
    const datum = nested.after(mark);
    if (mark === '#_') return null;
    if (mark.endsWith('^')) {
      const items: Datum[] = [{ kind: 'symbol', text: META, at }, datum, nested.after(mark)];
      return { kind: 'list', items, at };
    }
    if (mark.startsWith('#?')) {
      const branches = pairsOf(itemsOf(datum));
      return branches.get('clj') ?? branches.get('default') ?? itemsOf(datum)[1] ?? null;
    }
    return mark === '#' && datum.kind === 'map'
      ? { ...datum, kind: 'vector' }
      : { kind: 'opaque', text: `${mark}…`, at };
  },
};

const hasMeta = (datum: Datum | undefined) => {
  const [head] = itemsOf(datum);
  return head?.kind === 'symbol' && head.text === META;
};

export function withoutMeta(datum: Datum | undefined): Datum | undefined {
  return hasMeta(datum) ? withoutMeta(itemsOf(datum)[2]) : datum;
}

/** The keys and values of a datum's metadata, in turn. `^:private` is `:private true`. */
export function metaOf(datum: Datum | undefined): Datum[] {
  const [, meta, inner] = hasMeta(datum) ? itemsOf(datum) : [];
  if (!meta) return [];
  const yes: Datum = { kind: 'symbol', text: 'true', at: meta.at };
  return [...(meta.kind === 'map' ? membersOf(meta) : [meta, yes]), ...metaOf(inner)];
}

/** Empty for anything but a map. */
export function mapOf(datum: Datum | undefined): Map<string, Datum> {
  const map = withoutMeta(datum);
  return pairsOf(map?.kind === 'map' ? map.items : []);
}
