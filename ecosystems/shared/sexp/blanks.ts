import type { Cursor } from './cursor.js';
import { DatumError } from './datum.js';

const SPACE = /\s+/y;
const REST_OF_LINE = /[^\n]*/y;
const HEADER_LINE = /#(?:![ /]|lang[ \t])[^\n]*/y;
const DIRECTIVE = /#!(?:r[67]rs|chezscheme|(?:no-)?fold-case)(?![^\s()[\];])/y;
// Guile reads a shebang as a comment that ends at `!#`.
const GUILE_SHEBANG_END = /(?:\n[^\n]*){0,8}?\n!#/y;

/** Moves past white space, comments other than `#;`, and lines such as `#lang info`. */
export function skipBlanks(cursor: Cursor): void {
  for (;;) {
    cursor.take(SPACE);
    const { hash, braces } = cursor.dialect;
    const char = cursor.peek();
    if (char === ';' && hash !== 'comment') cursor.take(REST_OF_LINE);
    else if (char !== '#') return;
    else if (hash === 'comment') {
      if (cursor.peek(1) === '{' && !braces) skipBlock(cursor, /#\{|\}#/g);
      else cursor.take(REST_OF_LINE);
    } else if (hash === 'syntax' && cursor.peek(1) === '|') skipBlock(cursor, /#\||\|#/g);
    else if (!skipDirective(cursor)) return;
  }
}

function skipDirective(cursor: Cursor): boolean {
  const isFirst = cursor.at === 0;
  if (cursor.take(HEADER_LINE)) {
    if (isFirst) cursor.take(GUILE_SHEBANG_END);
    return true;
  }
  const directive = cursor.take(DIRECTIVE);
  if (directive?.endsWith('fold-case')) cursor.foldCase = directive === '#!fold-case';
  return directive !== undefined;
}

function skipBlock(cursor: Cursor, marks: RegExp): void {
  marks.lastIndex = cursor.at;
  let depth = 0;
  do {
    const mark = marks.exec(cursor.text)?.[0];
    if (!mark) throw new DatumError('this comment is never closed', cursor.at);
    depth += mark.startsWith('#') ? 1 : -1;
  } while (depth > 0);
  cursor.at = marks.lastIndex;
}
