import { closerOf, type Token } from './tokens.js';

export type Expression = readonly Token[];

/** Whether a token is one of these words or operators, and not a string that spells it. */
export function isCode(token: Token | undefined, ...texts: string[]): boolean {
  return (token?.kind === 'word' || token?.kind === 'operator') && texts.includes(token.text);
}

/** The parts between separators, without line ends or empty parts. */
export function splitAt(tokens: Expression, ...separators: string[]): Expression[] {
  const parts: Token[][] = [[]];
  for (const token of tokens) {
    if (isCode(token, ...separators)) parts.push([]);
    else if (token.kind !== 'newline') parts.at(-1)?.push(token);
  }
  return parts.filter((part) => part.length > 0);
}

const continuesAfter = (token: Token | undefined) =>
  isCode(token, ',', '=', '+', '++', '..', '<>', '<<', '.', '||', '&&', '=>');
const continuesWith = (token: Token) => isCode(token, '.', '..', '|>', '++', '<>');

/** A statement ends at `;`, or with its line unless an operator carries it on. */
export function statementsOf(tokens: Expression): Expression[] {
  const statements: Token[][] = [];
  let current: Token[] | undefined;
  let isNewLine = false;
  for (const token of tokens) {
    if (token.kind === 'newline') isNewLine = true;
    else if (isCode(token, ';')) current = undefined;
    else {
      const hasEnded = isNewLine && !continuesAfter(current?.at(-1)) && !continuesWith(token);
      if (!current || hasEnded) statements.push((current = []));
      current.push(token);
      isNewLine = false;
    }
  }
  return statements;
}

/** The key and value of `key = value`, `key: value`, `"key" => value` or `.key = value`. */
export function pairOf(item: Expression): [key: string, value: Expression] | undefined {
  const [written, separator, ...value] = isCode(item[0], '.') ? item.slice(1) : item;
  const key = written?.kind === '[' ? written.inner.find(({ kind }) => kind === 'string') : written;
  if (key?.kind !== 'word' && key?.kind !== 'string') return undefined;
  return isCode(separator, '=', ':', '=>') ? [key.text, value] : undefined;
}

/** Every token, those in brackets included. */
export function* allTokens(tokens: Expression): Generator<Token> {
  const pending = tokens.toReversed();
  for (let token = pending.pop(); token; token = pending.pop()) {
    yield token;
    for (const inner of token.inner.toReversed()) pending.push(inner);
  }
}

/** Near enough to show what a computed value was written as. */
export function asWritten(tokens: Expression): string {
  return tokens
    .map(({ kind, text, inner }) =>
      /\w/.test(kind) ? text : kind + asWritten(inner) + closerOf(kind),
    )
    .join('');
}
