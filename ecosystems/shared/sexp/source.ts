import { oneLine } from '../tidy.js';
import { DatumError, written, type Datum } from './datum.js';
import type { Dialect } from './dialects.js';
import { readData } from './read.js';

const LONGEST_EXCERPT = 500;
const LONGEST_BLOCK = 100;
const STRING_OR_COMMENT = /("(?:[^"\\]|\\[^])*"|\\[^])|;.*/g;
// Rulers, the editor's marks and notes to the maintainer.
const NO_PROSE = /^[-=*_~;#+ ]+$|^###|-\*-|^(?:TODO|FIXME|XXX)\b/;
const LEGAL = /copyright|\(c\) \d|©|licen[cs]e|public domain|warrant/i;

/** A source file's forms, with the lines and comments that reading leaves out. */
export class SexpSource {
  readonly forms: Datum[] = [];
  /** Where reading stopped. A program may extend its own syntax, so this need be no mistake. */
  readonly error?: DatumError;
  #starts?: number[];

  constructor(
    readonly text: string,
    dialect: Dialect,
  ) {
    try {
      for (const form of readData(text, dialect)) this.forms.push(form);
    } catch (error) {
      if (!(error instanceof DatumError)) throw error;
      this.error = error;
    }
  }

  get #lineStarts(): number[] {
    return (this.#starts ??= [
      0,
      ...Array.from(this.text.matchAll(/\n/g), ({ index }) => index + 1),
    ]);
  }

  lineOf({ at }: Datum): number {
    const starts = this.#lineStarts;
    let [low, high] = [0, starts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((starts[middle] ?? 0) <= at) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The text of a bracketed form. */
  slice(datum: Datum): string | undefined {
    return 'end' in datum ? this.text.slice(datum.at, datum.end) : undefined;
  }

  /** As it is written, on one line and without comments. */
  excerpt(datum: Datum): string {
    const text = this.slice(datum)?.slice(0, 10 * LONGEST_EXCERPT) ?? written(datum);
    return oneLine(text.replace(STRING_OR_COMMENT, '$1'), LONGEST_EXCERPT).replace(
      / (?=[)\]])/g,
      '',
    );
  }

  /** The comment that ends on the line above a form, unless it is a legal notice. */
  commentBefore(form: Datum): string | undefined {
    const starts = this.#lineStarts;
    const lineAt = (line: number) =>
      line < 1 ? '' : this.text.slice(starts[line - 1], starts[line]).trim();
    let line = this.lineOf(form);
    const start = starts[--line] ?? 0;
    if (form.at - start > 80 || this.text.slice(start, form.at).trim()) return undefined;
    // Chibi leaves a line after its `;;>` documentation.
    if (lineAt(line) === '' && lineAt(line - 1).startsWith(';;>')) line--;
    const lines: string[] = [];
    if (lineAt(line).endsWith('|#')) {
      do lines.push(lineAt(line--));
      while (!lines.at(-1)?.includes('#|') && lines.length < LONGEST_BLOCK);
      if (!lines.at(-1)?.startsWith('#|')) return undefined;
    } else while (lineAt(line).startsWith(';')) lines.push(lineAt(line--));
    const comment = proseOf(lines.reverse());
    return comment && !(line < 5 && LEGAL.test(comment)) ? comment : undefined;
  }

  /** The section of that title, by the convention of Emacs and Guile. */
  get commentary(): string | undefined {
    const [, section] =
      /^;;; Commentary:.*\n((?:(?!;;; Code:)(?:;.*)?\n){1,200})/m.exec(this.text) ?? [];
    return section && proseOf(section.split('\n'));
  }
}

function proseOf(comment: string[]): string {
  return comment
    .map((line) => line.replace(/^(?:;+>?|#\|+) ?|\|#$/g, ''))
    .filter((line) => line.trim() === '' || !NO_PROSE.test(line))
    .join('\n')
    .trim();
}
