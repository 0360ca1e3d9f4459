import type { SourceParser } from '../../shared/modules/parsed-file.js';
import { distinct } from '../../shared/modules/search.js';
import { DatumError } from '../../shared/sexp/datum.js';

// A comment, a string's opening, a bracket or separator, or a word.
const TOKEN = /%[^\n]*|["()[\]{};,]|[^\s%"()[\]{};,]+/g;
const OPENERS = new Set(['(', '[', '{', 'let']);
const CLOSERS = new Set([')', ']', '}', 'in']);

function endOfString(text: string, from: number): number {
  for (let at = from; at < text.length; at += text[at] === '\\' ? 2 : 1) {
    if (text[at] === '"') return at + 1;
  }
  throw new DatumError('this string is never closed', from - 1);
}

/** The top-level statements, as their tokens outside any brackets or `let … in`. */
function statementsOf(text: string): string[][] {
  const tokens = new RegExp(TOKEN);
  const statements: string[][] = [[]];
  let depth = 0;
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const [token] = match;
    if (token === '"') tokens.lastIndex = endOfString(text, tokens.lastIndex);
    if (token.startsWith('%')) continue;
    if (depth === 0 && token === ';') statements.push([]);
    else if (depth === 0) statements.at(-1)?.push(token);
    if (OPENERS.has(token)) depth++;
    else if (CLOSERS.has(token) && depth > 0) depth--;
  }
  return statements;
}

function definedBy(statement: string[]): string[] {
  const [first = '', second = ''] = statement;
  if (first === 'type') {
    const constructors = statement.filter((_, at) => statement[at - 1] === '|');
    return [second, ...constructors];
  }
  return statement.includes('=') || second === ':' ? [first] : [];
}

export const typerParser: SourceParser = {
  id: 'typer',
  parse(text) {
    const names = statementsOf(text).flatMap(definedBy);
    const exports = distinct(names.filter((name) => !/^["()[\]{},_=]?$/.test(name)));
    return exports.length > 0 ? [{ exports, imports: [] }] : [];
  },
};
