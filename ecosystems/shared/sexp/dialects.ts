import type { Dialect } from './cursor.js';

export type { Dialect };

/** R7RS, section 7.1.1. Most other Lisps are described by how they differ from it. */
export const scheme: Dialect = {
  keywords: ['#:name'],
  brackets: 'list',
  hash: 'syntax',
  escapes: 'scheme',
  prefixes: "'`,",
  bars: true,
};
