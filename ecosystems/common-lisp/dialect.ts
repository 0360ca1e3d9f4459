import { scheme, type Dialect } from '../shared/sexp/dialects.js';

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
