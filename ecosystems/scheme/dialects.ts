import { scheme, type Dialect } from '../shared/sexp/dialects.js';

/** Also Gerbil's and CHICKEN's. */
export const gambit: Dialect = { ...scheme, keywords: ['name:', '#:name'] };

export const gauche: Dialect = { ...scheme, keywords: [':name'] };
