import type { Cursor } from './cursor.js';
import type { Atom } from './datum.js';
import { readQuoted } from './quoted.js';

const NUMBER = /^[+-]?(?:\d+(?:\/\d+|\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const LETTERS = /[^\s()[\]{}";|\\'`,]+/y;
const REGEXP = /#\/(?:[^/\\\n]|\\.){0,1000}\/i?/y;

function endsToken(char: string, { dialect }: Cursor): boolean {
  if (char === '[' || char === ']') return dialect.brackets !== 'letters';
  if (char === '{' || char === '}') return dialect.braces === true;
  if (char === ';') return dialect.hash !== 'comment';
  // Scheme programs name things `x'`; Common Lisp and PicoLisp would end the symbol there.
  if (char === "'") return dialect.escapes === 'literal' || dialect.escapes === 'caret';
  return char !== '|' && char !== '\\';
}

function readToken(cursor: Cursor): { text: string; isQuoted: boolean } {
  const { bars, symbolEscapes } = cursor.dialect;
  let text = '';
  let isQuoted = false;
  for (;;) {
    const letters = cursor.take(LETTERS) ?? '';
    text += cursor.foldCase ? letters.toLowerCase() : letters;
    const char = cursor.peek();
    if (endsToken(char, cursor)) return { text, isQuoted };
    if (char === '|' && bars) {
      text += readQuoted(cursor, '"|"');
      isQuoted = true;
    } else if (char === '\\' && symbolEscapes) {
      text += cursor.peek(1);
      cursor.at += 2;
      isQuoted = true;
    } else {
      text += char;
      cursor.at++;
    }
  }
}

/** Reads a symbol, keyword, number or boolean. */
export function readWord(cursor: Cursor): Atom {
  const { at, dialect } = cursor;
  const first = cursor.peek();
  const { text, isQuoted } = readToken(cursor);
  const atom = (kind: Atom['kind'], name = text): Atom => ({ kind, text: name, at });
  const spells = (spelling: (typeof dialect.keywords)[number]) =>
    text.length > 1 && dialect.keywords.includes(spelling);
  if (first === '#' && dialect.hash === 'syntax') {
    if (text.startsWith('#:') && spells('#:name')) return atom('keyword', text.slice(2));
    if (/^#(?:t|f|true|false)$/i.test(text)) return atom('boolean');
    if (/^(?:#[eibodx]){1,2}[+-]?[\da-f./]+$/i.test(text)) return atom('number');
    return atom(/^#[#%]/.test(text) ? 'symbol' : 'opaque');
  }
  if (first === ':' && spells(':name')) return atom('keyword', text.slice(1));
  const endsInColon = cursor.text[cursor.at - 1] === ':';
  if (endsInColon && spells('name:')) return atom('keyword', text.slice(0, -1));
  return atom(!isQuoted && NUMBER.test(text) ? 'number' : 'symbol');
}

/** Reads an atom whose text may hold anything, even parentheses: `#\(`, a here-string. */
export function readHashLiteral(cursor: Cursor): Atom | undefined {
  const { at } = cursor;
  const character = cursor.take(/#\\(?:[\p{L}\d][\p{L}\d_+-]*|[^])/uy);
  if (character) return { kind: 'character', text: character, at };
  const hereString = cursor.take(/#<[<#][^\n]+/y);
  if (hereString) {
    const text = cursor.takeThrough(`\n${hereString.slice(3)}`, 'here-string', at);
    return { kind: 'string', text: text.slice(1), at };
  }
  if (cursor.take(/#[a-z#]{0,4}(?=")/iy)) {
    return { kind: 'opaque', text: readQuoted(cursor, 'string'), at };
  }
  if (cursor.take(/#\{/y)) return { kind: 'opaque', text: cursor.takeThrough('}', '"#{"', at), at };
  if (cursor.take(/#>\s/y))
    return { kind: 'opaque', text: cursor.takeThrough('<#', '"#>"', at), at };
  const regexp = cursor.take(REGEXP);
  return regexp === undefined ? undefined : { kind: 'opaque', text: regexp, at };
}
