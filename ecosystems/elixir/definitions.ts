import { isCode, statementsOf, type Expression } from '../shared/program/expressions.js';
import { Literals } from '../shared/program/literals.js';
import {
  closerOf,
  lineEnd,
  matchAt,
  readString,
  tokenize,
  tokenOf,
  wordList,
  type Lexer,
} from '../shared/program/tokens.js';

const QUOTE = /("""|'''|["'])|~([a-z]|[A-Z]+)("""|'''|[/|"'([{<])/y;
const ATOM = /(?<![\w:"?!]):([a-z_]\w*[?!]?)/iy;
const CHARACTER = /\?\\?[^]/y;
const MODIFIERS = /[a-z]*/y;

/** An atom is read as a string. */
const lexer: Lexer = (text, at) => {
  if (text[at] === '#') return { end: lineEnd(text, at) };
  const [atom, name = ''] = matchAt(ATOM, text, at) ?? matchAt(CHARACTER, text, at) ?? [];
  if (atom) return { end: at + atom.length, token: tokenOf('string', name, at) };
  const [start, plain, sigil = '', quote = plain ?? ''] = matchAt(QUOTE, text, at) ?? [];
  if (!start) return null;
  const quoting = { close: closerOf(quote), interpolates: !/[A-Z]/.test(sigil) };
  const { end, token } = readString(text, at, at + start.length, quoting);
  return {
    end: end + (sigil ? (matchAt(MODIFIERS, text, end)?.[0].length ?? 0) : 0),
    token: /^w$/i.test(sigil) ? wordList(token) : token,
  };
};

/** The body of each `def name do … end` that takes no arguments. */
function* functionsIn(tokens: Expression): Generator<[name: string, body: Expression]> {
  const open: { name: string | undefined; start: number }[] = [];
  for (const [at, token] of tokens.entries()) {
    if (isCode(tokens[at + 1], ':') || isCode(tokens[at - 1], '.')) continue;
    if (isCode(token, 'do', 'fn')) {
      const named = at - (tokens[at - 1]?.kind === '(' && !tokens[at - 1]?.inner[0] ? 2 : 1);
      const isFunction = isCode(tokens[named - 1], 'def', 'defp') && open.length <= 1;
      open.push({ name: isFunction ? tokens[named]?.text : undefined, start: at + 1 });
    } else if (isCode(token, 'end')) {
      const { name, start } = open.pop() ?? {};
      if (name) yield [name, tokens.slice(start, at)];
    }
  }
}

/** A module's attributes, variables and functions without arguments. */
export function definitionsIn(text: string): Literals {
  const tokens = tokenize(text, lexer);
  const literals = new Literals();
  for (const [name, body] of functionsIn(tokens)) {
    literals.define(name, statementsOf(body).at(-1) ?? []);
  }
  for (const statement of statementsOf(tokens)) {
    const [first, second] = statement;
    if (first?.kind !== 'word' || !second) continue;
    if (first.text.startsWith('@')) literals.define(first.text, statement.slice(1));
    else if (isCode(second, '=')) literals.define(first.text, statement.slice(2));
    else if (isCode(first, 'def', 'defp')) {
      const rest = statement.slice(statement[2]?.kind === '(' && !statement[2].inner[0] ? 3 : 2);
      if (isCode(rest[0], ',') && isCode(rest[1], 'do'))
        literals.define(second.text, rest.slice(3));
    }
  }
  return literals;
}
