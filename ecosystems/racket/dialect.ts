import { scheme, type Dialect } from '../shared/sexp/dialects.js';

export const racket: Dialect = { ...scheme, braces: true, symbolEscapes: true };
