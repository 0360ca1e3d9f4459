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

export const scheme: Dialect = {
  keywords: ['#:name'],
  brackets: 'list',
  hash: 'syntax',
  escapes: 'scheme',
  prefixes: "'`,",
  bars: true,
};

/** Also Gerbil's and CHICKEN's. */
export const gambit: Dialect = { ...scheme, keywords: ['name:', '#:name'] };

export const gauche: Dialect = { ...scheme, keywords: [':name'] };

export const racket: Dialect = { ...scheme, braces: true, symbolEscapes: true };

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

export const oftLisp: Dialect = {
  keywords: [],
  brackets: 'vector',
  hash: 'letter',
  escapes: 'fixed-width',
  prefixes: "'`,\\%",
  bars: false,
};

export const picoLisp: Dialect = {
  keywords: [],
  brackets: 'close-all',
  hash: 'comment',
  escapes: 'caret',
  prefixes: "'`,~",
  bars: false,
};
