import type { Dialect } from '../shared/sexp/dialects.js';

const CHARACTER = /\?(?:\\[ACHMSs]-|\\\^){0,8}(?:\\(?:N\{[^}]{0,100}\}|\w+|[^])|[^])/uy;

/** The Emacs Lisp reference, "Lisp Data Types". `#'f` reads as `'f`. */
export const emacsLisp: Dialect = {
  keywords: [':name'],
  brackets: 'vector',
  hash: 'letter',
  escapes: 'scheme',
  prefixes: "'`,",
  bars: false,
  symbolEscapes: true,
  readOwn(cursor) {
    const { at } = cursor;
    if (cursor.take(/#(?=')/y)) return null;
    const text = cursor.take(CHARACTER);
    return text === undefined ? undefined : { kind: 'character', text, at };
  },
};
