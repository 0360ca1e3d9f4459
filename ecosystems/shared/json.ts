import { createRequire } from 'node:module';
import type * as Jsonc from 'jsonc-parser';
import { TextError } from '../../registry/errors.js';
import { limits } from '../../registry/limits.js';
import { placeOf } from '../../registry/text.js';
import { isMapping, Mapping, type KeyPath } from './mapping.js';

// Needed only to say where an error is, so most crawls never load it.
const locator = () => createRequire(import.meta.url)('jsonc-parser') as typeof Jsonc;

const CAUSES: Record<string, string> = {
  CloseBraceExpected: 'a "}" is missing',
  CloseBracketExpected: 'a "]" is missing',
  ColonExpected: 'a ":" is missing',
  CommaExpected: 'a "," is missing',
  EndOfFileExpected: 'there is text after the last "}"',
  InvalidCommentToken: 'JSON allows no comments',
  InvalidSymbol: 'text must be in double quotes',
  PropertyNameExpected: 'expected a key in double quotes; JSON allows no "," before "}"',
  UnexpectedEndOfString: 'this string is never closed',
  ValueExpected: 'a value is missing; JSON allows no "," before "]"',
};

/** Throws `TextError`. */
export function readJson(text: string): Mapping {
  if (text.trim() === '') throw new TextError('the file is empty', 1, 1);
  refuseNesting(text);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw firstMistake(text);
  }
  if (!isMapping(value)) throw new TextError('the file must hold one object, in "{" and "}"', 1, 1);
  return new Mapping(value, (path) => lineOf(text, path));
}

function errorAt(text: string, offset: number, cause: string): TextError {
  const { line, column } = placeOf(text, offset);
  return new TextError(cause, line, column);
}

function refuseNesting(text: string): void {
  let depth = 0;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '"') inString = !inString;
    else if (inString) at += char === '\\' ? 1 : 0;
    else if (char === '}' || char === ']') depth--;
    else if ((char === '{' || char === '[') && ++depth > limits.nesting) {
      throw errorAt(text, at, `it is nested more than ${limits.nesting} levels deep`);
    }
  }
}

function firstMistake(text: string): TextError {
  const { visit, printParseErrorCode } = locator();
  const onError: Jsonc.JSONVisitor['onError'] = (code, offset) => {
    throw errorAt(text, offset, CAUSES[printParseErrorCode(code)] ?? 'this is not valid JSON');
  };
  try {
    visit(text, { onError }, { disallowComments: true });
  } catch (error) {
    if (error instanceof TextError) return error;
    throw error;
  }
  return new TextError('this is not valid JSON', 1, 1);
}

function lineOf(text: string, path: KeyPath): number | undefined {
  let found: number | undefined;
  locator().visit(text, {
    onObjectProperty(key, _offset, _length, line, _column, parents) {
      if (key === path.at(-1) && [...parents(), key].join() === path.join()) found = line + 1;
    },
  });
  return found;
}
