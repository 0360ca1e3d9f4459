import type { Dialect } from '../shared/sexp/dialects.js';

/** https://janet-lang.org/docs/syntax.html. What `@` makes mutable reads as the same data. */
export const janet: Dialect = {
  keywords: [':name'],
  brackets: 'vector',
  hash: 'comment',
  escapes: 'fixed-width',
  prefixes: "'~,;|",
  bars: false,
  braces: true,
  readOwn(cursor, nested) {
    const { at } = cursor;
    if (cursor.take(/@(?=[([{"`])/y)) return null;
    if (cursor.peek() === '{') return nested.sequence('map');
    const ticks = cursor.take(/`+/y);
    if (!ticks) return undefined;
    return { kind: 'string', text: cursor.takeThrough(ticks, 'string', at), at };
  },
};
