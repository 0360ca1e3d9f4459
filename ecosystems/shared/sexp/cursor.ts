import { DatumError } from './datum.js';
import type { Dialect } from './dialects.js';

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
