import { DatumError, type Datum, type Sequence } from './datum.js';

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
  /** Whether `{…}` is a list. Where it is, `#{` opens no comment. */
  braces?: boolean;
  foldCase?: boolean;
  /** The features that `#+` and `#-` take to be present. */
  features?: readonly string[];
  /** Reads syntax that no other Lisp has. Null reads as nothing; undefined is for all the rest. */
  readOwn?(cursor: Cursor, nested: NestedReader): Datum | null | undefined;
}

export interface NestedReader {
  /** The datum that must follow a mark which has just been taken. */
  after(mark: string): Datum;
  /** From the opening bracket at the cursor. */
  sequence(kind: Sequence['kind']): Sequence;
}

/** A place in a text that only moves forward, which is what keeps reading linear. */
export class Cursor {
  at = 0;
  foldCase: boolean;

  constructor(
    readonly text: string,
    readonly dialect: Dialect,
  ) {
    this.foldCase = dialect.foldCase ?? false;
  }

  /** Empty at the end. */
  peek(ahead = 0): string {
    return this.text.charAt(this.at + ahead);
  }

  /** Moves past a match of a sticky pattern. */
  take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text)?.[0];
    this.at += match?.length ?? 0;
    return match;
  }

  /** Moves past the next `closer`, and gives what was before it. */
  takeThrough(closer: string, what: string, openedAt: number): string {
    const end = this.text.indexOf(closer, this.at);
    if (end === -1) throw new DatumError(`this ${what} is never closed`, openedAt);
    const inside = this.text.slice(this.at, end);
    this.at = end + closer.length;
    return inside;
  }
}
