/** How one Lisp's syntax differs from the others'. */
export interface Dialect {
  /** Which of `:name`, `name:` and `#:name` are keywords. */
  keywords: readonly (':name' | 'name:' | '#:name')[];
  /** What `[…]` is. With `close-all`, `]` also closes every `(` since its `[`. */
  brackets: 'list' | 'vector' | 'close-all' | 'letters';
  /** What `#` starts: `#\a`, `#|…|#` and their kin, a comment, or nothing special. */
  hash: 'syntax' | 'comment' | 'letter';
  /** What a backslash means in a string. */
  escapes: 'scheme' | 'fixed-width' | 'literal' | 'caret';
  /** The characters that quote the datum after them. */
  prefixes: string;
  /** Whether `|a b|` is one symbol. Where it is not, a lone `|` is the dot of a pair. */
  bars: boolean;
  /** Whether a backslash in a symbol protects the next character. */
  symbolEscapes?: boolean;
  /** Whether `{…}` is a list. */
  braces?: boolean;
  foldCase?: boolean;
  /** The features that `#+` and `#-` take to be present. */
  features?: readonly string[];
}

/** R7RS, section 7.1.1. Most other Lisps are described by how they differ from it. */
export const scheme: Dialect = {
  keywords: ['#:name'],
  brackets: 'list',
  hash: 'syntax',
  escapes: 'scheme',
  prefixes: "'`,",
  bars: true,
};
