import { scheme, type Dialect } from '../shared/sexp/dialects.js';

const SOME_FEATURE =
  /#[+-](?!:?(?:nil|ignore|never)\b|\((?:or|and)\))(?:[^\s()]+|\((?:[^()]|\((?:[^()]|\([^()]{0,99}\)){0,99}\)){0,200}\))/iy;

/** Reads as an implementation with no features of its own would: `#+sbcl x` is left out. */
export const commonLisp: Dialect = {
  ...scheme,
  keywords: [':name', '#:name'],
  brackets: 'letters',
  escapes: 'literal',
  symbolEscapes: true,
  foldCase: true,
  features: ['common-lisp', 'ansi-cl', 'asdf', 'asdf2', 'asdf3', 'asdf3.1', 'asdf3.2', 'asdf3.3'],
};

/** For source files: what any implementation would read counts, and only `#+nil x` does not. */
export const everyImplementation: Dialect = {
  ...commonLisp,
  readOwn: (cursor) => (cursor.take(SOME_FEATURE) ? null : undefined),
};
