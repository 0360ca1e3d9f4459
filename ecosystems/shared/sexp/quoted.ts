import type { Cursor } from './cursor.js';
import { DatumError } from './datum.js';

const NAMED: Record<string, string> = { a: '\x07', b: '\b', t: '\t', n: '\n', r: '\r' };
const SCHEME_CODE = /x[\da-f]{1,8};/iy;
const FIXED_CODE = /x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}/y;
const CONTINUATION = /[ \t]*\n[ \t]*/y;
const PLAIN = /[^"|\\^]+/y;

/** Reads a string or a bar-quoted symbol, from its opening mark. */
export function readQuoted(cursor: Cursor, what: string): string {
  const openedAt = cursor.at;
  const closer = cursor.peek();
  const parts: string[] = [];
  cursor.at++;
  for (;;) {
    parts.push(cursor.take(PLAIN) ?? '');
    const char = cursor.peek();
    if (char === '') throw new DatumError(`this ${what} is never closed`, openedAt);
    cursor.at++;
    if (char === closer) return parts.join('');
    if (char === '\\') parts.push(readEscape(cursor));
    else if (char === '^' && cursor.dialect.escapes === 'caret') parts.push(readControl(cursor));
    else parts.push(char);
  }
}

function readEscape(cursor: Cursor): string {
  const { escapes } = cursor.dialect;
  if (escapes === 'scheme' && cursor.take(CONTINUATION)) return '';
  if (escapes === 'scheme' || escapes === 'fixed-width') {
    const code = (escapes === 'scheme' && cursor.take(SCHEME_CODE)) || cursor.take(FIXED_CODE);
    if (code) {
      const point = parseInt(code.slice(1), 16);
      return point <= 0x10ffff ? String.fromCodePoint(point) : '\ufffd';
    }
  }
  const char = cursor.peek();
  cursor.at++;
  return escapes === 'literal' ? char : (NAMED[char] ?? char);
}

function readControl(cursor: Cursor): string {
  const letter = cursor.take(/[@-Z[\]_a-z]/y);
  return letter ? String.fromCharCode(letter.charCodeAt(0) & 0x1f) : '^';
}
