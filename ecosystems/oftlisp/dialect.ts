import type { Dialect } from '../shared/sexp/dialects.js';

export const oftLisp: Dialect = {
  keywords: [],
  brackets: 'vector',
  hash: 'letter',
  escapes: 'fixed-width',
  prefixes: "'`,\\%",
  bars: false,
};
