import type { Dialect } from '../shared/sexp/dialects.js';

export const picoLisp: Dialect = {
  keywords: [],
  brackets: 'close-all',
  hash: 'comment',
  escapes: 'caret',
  prefixes: "'`,~",
  bars: false,
};
