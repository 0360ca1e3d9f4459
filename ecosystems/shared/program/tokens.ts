import { TextError } from '../../../registry/errors.js';
import { limits } from '../../../registry/limits.js';
import { placeOf } from '../../../registry/text.js';

/** A piece of a manifest that is a program. Brackets are one token, which holds what is in them. */
export interface Token {
  /** `computed` is a string with code in it, or anything else quoted whose value is not known. */
  kind: 'word' | 'string' | 'computed' | 'operator' | 'newline' | '(' | '[' | '{';
  /** A string's value, and else the token as written. */
  text: string;
  at: number;
  inner: Token[];
}

/** What a language makes of the text at one offset. With no `token` it is passed over. */
export interface Lexeme {
  end: number;
  token?: Token;
}

/** Reads a language's comments and strings, and returns null for all else. */
export type Lexer = (text: string, at: number, previous: Token | undefined) => Lexeme | null;

const WORD = /[@$]?[\p{L}\d_]+(?:[?!](?!=))?/uy;
const OPERATOR = /[=!~<>+*/|-]=|=>|->|::|\+\+|\|\||&&|\*\*|\.\.|<[<>]|\|>|[^]/y;
const SPACE = /(?:[^\S\n]|\\\n)+/y;
const CLOSERS = { '(': ')', '[': ']', '{': '}' };
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', '\n': '' };

export function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

export function errorAt(text: string, at: number, cause: string): TextError {
  const { line, column } = placeOf(text, at);
  return new TextError(cause, line, column);
}

export function tokenOf(kind: Token['kind'], text: string, at: number, inner: Token[] = []): Token {
  return { kind, text, at, inner };
}

function unescape(body: string): string {
  return body.replace(/\\(?:u\{?([\da-f]{4})\}?|([^]))/gi, (_, code?: string, char?: string) =>
    code ? String.fromCharCode(parseInt(code, 16)) : (ESCAPES[char ?? ''] ?? char ?? ''),
  );
}

export interface Quoting {
  close: string;
  /** Where the quotes are brackets, which nest. */
  open?: string;
  /** `#{…}` holds code. */
  interpolates?: boolean;
  /** A backslash is a character like any other. */
  isRaw?: boolean;
}

/** The string that starts at `at`, and whose body starts at `from`. */
export function readString(
  text: string,
  at: number,
  from: number,
  { close, open, interpolates, isRaw }: Quoting,
): Required<Lexeme> {
  let [depth, codeDepth, isComputed] = [0, 0, false];
  for (let next = from; next < text.length; next++) {
    const char = text[next];
    if (char === '\\' && !isRaw) next++;
    else if (codeDepth > 0) codeDepth += char === '{' ? 1 : char === '}' ? -1 : 0;
    else if (interpolates && text.startsWith('#{', next)) {
      [codeDepth, isComputed] = [1, true];
      next++;
    } else if (char === open) depth++;
    else if (text.startsWith(close, next)) {
      if (depth-- > 0) continue;
      const body = text.slice(from, next);
      const token = tokenOf(isComputed ? 'computed' : 'string', isRaw ? body : unescape(body), at);
      return { end: next + close.length, token };
    } else if (char === '\n' && close.length === 1 && !interpolates && !open && !isRaw) break;
  }
  throw errorAt(text, at, 'this string is never closed');
}

export function lineEnd(text: string, at: number): number {
  const end = text.indexOf('\n', at);
  return end === -1 ? text.length : end;
}

/** The list that a string of words stands for, as in Ruby's `%w[a b]`. */
export function wordList(string: Token): Token {
  const { kind, text, at } = string;
  if (kind !== 'string') return string;
  const words = text.match(/\S+/g) ?? [];
  const inner = words.flatMap((word) => [tokenOf(kind, word, at), tokenOf('operator', ',', at)]);
  return tokenOf('[', '[', at, inner);
}

/** Throws `TextError` for an open string or bracket, the only mistakes that it can see. */
export function tokenize(text: string, lexer: Lexer): Token[] {
  const program = tokenOf('{', '', 0);
  const open: Token[] = [];
  for (let at = 0; at < text.length;) {
    const group = open.at(-1) ?? program;
    const space = matchAt(SPACE, text, at);
    const lexeme = space ? { end: at + space[0].length } : lexer(text, at, group.inner.at(-1));
    if (lexeme) {
      if (lexeme.token) group.inner.push(lexeme.token);
      at = lexeme.end;
      continue;
    }
    const word = matchAt(WORD, text, at)?.[0];
    const piece = word ?? matchAt(OPERATOR, text, at)?.[0] ?? '';
    if (piece === '(' || piece === '[' || piece === '{') {
      if (open.length >= limits.nesting) {
        throw errorAt(text, at, `it is nested more than ${limits.nesting} levels deep`);
      }
      const token = tokenOf(piece, piece, at);
      group.inner.push(token);
      open.push(token);
    } else if (piece === ')' || piece === ']' || piece === '}') {
      const closed = open.pop();
      if (!closed) throw errorAt(text, at, `this "${piece}" closes nothing`);
      if (closerOf(closed.text) !== piece) throw neverClosed(text, closed);
    } else {
      group.inner.push(tokenOf(word ? 'word' : piece === '\n' ? 'newline' : 'operator', piece, at));
    }
    at += piece.length;
  }
  const unclosed = open.pop();
  if (unclosed) throw neverClosed(text, unclosed);
  return program.inner;
}

/** A character that is no bracket closes itself, as a quote does. */
export function closerOf(open: string): string {
  return open === '(' || open === '[' || open === '{' ? CLOSERS[open] : open === '<' ? '>' : open;
}

const neverClosed = (text: string, { at, kind }: Token) =>
  errorAt(text, at, `this "${kind}" is never closed`);
