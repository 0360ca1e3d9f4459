import { limits } from '../../../registry/limits.js';
import { readHashLiteral, readWord } from './atoms.js';
import { skipBlanks } from './blanks.js';
import { Cursor } from './cursor.js';
import { DatumError, headOf, restOf, textOf, type Datum, type Sequence } from './datum.js';
import type { Dialect } from './dialects.js';
import { readQuoted } from './quoted.js';

const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };
const QUOTES: Record<string, string> = {
  "'": 'quote',
  '`': 'quasiquote',
  ',': 'unquote',
  ',@': 'unquote-splicing',
};

/**
 * The top-level data of a text, one at a time, so that an error after the last one wanted is
 * never met. Evaluates nothing. Throws `DatumError`.
 */
export function* readData(text: string, dialect: Dialect): Generator<Datum, undefined> {
  const cursor = new Cursor(text, dialect);
  for (;;) {
    const datum = readNext(cursor, 0);
    if (datum) yield datum;
    else if (cursor.peek() === '') return;
    else if (cursor.peek() === ']' && dialect.brackets === 'close-all') cursor.at++;
    else throw new DatumError(`this "${cursor.peek()}" closes nothing`, cursor.at);
  }
}

export const readAll = (text: string, dialect: Dialect): Datum[] => [...readData(text, dialect)];

export const readFirst = (text: string, dialect: Dialect): Datum | undefined =>
  readData(text, dialect).next().value;

function isBracket(char: string, { brackets, braces }: Dialect): boolean {
  if (char === '[' || char === ']') return brackets !== 'letters';
  return char === '{' || char === '}' ? braces === true : char === '(' || char === ')';
}

/** Undefined at the end of the text, or in front of a closing bracket. */
function readNext(cursor: Cursor, depth: number, elsewhere?: Datum[]): Datum | undefined {
  const { dialect } = cursor;
  for (;;) {
    skipBlanks(cursor);
    const { at } = cursor;
    const char = cursor.peek();
    if (char === '') return undefined;
    const own = dialect.readOwn?.(cursor, {
      after: (mark) => readAfter(cursor, mark, at, depth),
      sequence: (kind) => readSequence(cursor, kind, depth + 1),
    });
    if (own) return own;
    if (own === null) continue;
    if (isBracket(char, dialect)) {
      if (!CLOSERS[char]) return undefined;
      const isVector = char === '[' && dialect.brackets === 'vector';
      return readSequence(cursor, isVector ? 'vector' : 'list', depth + 1);
    }
    if (char === '"') return { kind: 'string', text: readQuoted(cursor, 'string'), at };
    if (dialect.prefixes.includes(char)) {
      const mark = cursor.take(/,@|[^]/y) ?? char;
      const quote: Datum = { kind: 'symbol', text: QUOTES[mark] ?? mark, at };
      return { kind: 'list', items: [quote, readAfter(cursor, mark, at, depth)], at };
    }
    if (char !== '#' || dialect.hash !== 'syntax') return readWord(cursor);
    const datum = readHash(cursor, depth, elsewhere);
    if (datum) return datum;
  }
}

function refuseDepth(depth: number, at: number): void {
  if (depth <= limits.nesting) return;
  throw new DatumError(`it is nested more than ${limits.nesting} levels deep`, at);
}

function readAfter(cursor: Cursor, mark: string, at: number, depth: number): Datum {
  refuseDepth(depth + 1, at);
  const datum = readNext(cursor, depth + 1);
  if (!datum) throw new DatumError(`nothing follows this "${mark}"`, at);
  return datum;
}

/** Undefined for what reads as nothing: a datum comment, or a form for another implementation. */
function readHash(cursor: Cursor, depth: number, elsewhere?: Datum[]): Datum | undefined {
  const { at } = cursor;
  if (cursor.take(/#\w{0,12}(?=\()/y)) return readSequence(cursor, 'vector', depth + 1);
  const mark = cursor.take(/#(?:,@|[;+.'`,&-]|\d{1,9}=)/y);
  if (!mark) return readHashLiteral(cursor) ?? readWord(cursor);
  const datum = readAfter(cursor, mark, at, depth);
  if (mark === '#;') return undefined;
  if (mark.endsWith('=')) return datum;
  if (mark !== '#+' && mark !== '#-') return { kind: 'opaque', text: `${mark}…`, at };
  if (holds(datum, cursor.dialect.features ?? []) === (mark === '#+')) return undefined;
  // What follows may itself be left out, as in `#+a #+b x)`.
  refuseDepth(depth + 1, at);
  const skipped = readNext(cursor, depth + 1, elsewhere);
  if (skipped && canChange(datum, cursor.dialect.features ?? [])) elsewhere?.push(skipped);
  return undefined;
}

/** `#+nil`, `#+ignore` and `#+(or)` are comments, and `#-asdf` is never read as a system. */
function canChange(condition: Datum, features: readonly string[]): boolean {
  if (condition.kind === 'list') return restOf(condition).some((one) => canChange(one, features));
  return !['nil', 'ignore', 'never', ...features].includes(textOf(condition) ?? 'nil');
}

function holds(condition: Datum, features: readonly string[]): boolean {
  const inner = (part: Datum) => holds(part, features);
  switch (headOf(condition)) {
    case 'and':
      return restOf(condition).every(inner);
    case 'or':
      return restOf(condition).some(inner);
    case 'not':
      return !restOf(condition).some(inner);
    default:
      return features.includes(textOf(condition) ?? '');
  }
}

function readSequence(cursor: Cursor, kind: Sequence['kind'], depth: number): Sequence {
  const { at, dialect } = cursor;
  const opener = cursor.peek();
  refuseDepth(depth, at);
  cursor.at++;
  const items: Datum[] = [];
  let afterDot = false;
  const elsewhere: Datum[] | undefined = dialect.features && [];
  for (let item; (item = readNext(cursor, depth, elsewhere));) {
    const isDot: boolean = !afterDot && items.length > 0 && marksTail(item, cursor);
    if (afterDot && item.kind === 'list') for (const inner of item.items) items.push(inner);
    else if (!isDot) items.push(item);
    afterDot = isDot;
  }
  const closer = cursor.peek();
  if (closer === '') throw new DatumError(`this "${opener}" is never closed`, at);
  if (closer === CLOSERS[opener]) cursor.at++;
  else if (closer !== ']' || dialect.brackets !== 'close-all') {
    throw new DatumError(`this "${closer}" cannot close a "${opener}"`, cursor.at);
  }
  const end = cursor.at;
  return elsewhere?.length ? { kind, items, elsewhere, at, end } : { kind, items, at, end };
}

function marksTail(item: Datum, cursor: Cursor): boolean {
  if (item.kind !== 'symbol' || cursor.at !== item.at + 1) return false;
  return item.text === '.' || (item.text === '|' && !cursor.dialect.bars);
}
