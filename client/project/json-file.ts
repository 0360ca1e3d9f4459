import { parse, printParseErrorCode, visit, type ParseError } from 'jsonc-parser';
import { TextError } from '../../registry/errors.js';
import { copyPasteHint, decodeText, placeOf } from '../../registry/text.js';
import { compareText } from '../../registry/versions.js';

/** Keeping both sides of a merge leaves a key twice, and then one would be read and the other edited. */
function refuseRepeatedKeys(text: string): void {
  const open: Set<string>[] = [];
  visit(text, {
    onObjectBegin: () => void open.push(new Set()),
    onObjectEnd: () => void open.pop(),
    onObjectProperty(key, _offset, _length, line) {
      // Some use the key "//" for comments.
      if (key !== '//' && open.at(-1)?.has(key))
        throw new MergeConflictError(`"${key}" is there twice`, line + 1);
      open.at(-1)?.add(key);
    },
  });
}

/** What to write, given the text from the error on and the parser's own words. */
function syntaxHint(rest: string, words: string): string {
  if (rest.startsWith('```')) return 'remove the ``` lines';
  if (/^['‘’“”„]/.test(rest)) return 'put text in straight double quotes, "like this"';
  if (rest.startsWith('#')) return 'start a comment with //';
  if (rest.startsWith('=')) return 'write ":" after a key';
  if (/^[\u00a0\u200b\u3000]/.test(rest)) return 'retype the space here, which is no ordinary one';
  if (rest.trim() === '') return 'it ends too early; close each { and [';
  if (words === 'Invalid Symbol') return 'put keys and values in double quotes';
  if (words === 'Comma Expected') return 'put a comma before this';
  if (words === 'End Of File Expected') return 'put everything inside one pair of { }';
  if (words === 'Invalid Escape Character') return 'write / or \\\\ for a backslash';
  if (words === 'Unexpected End Of String') return 'close the quotes';
  return words.toLowerCase();
}

/** Reads JSON as people save it: any common encoding, comments, trailing commas. */
export function parseJsonFile(bytes: Uint8Array, newestFormat: number): unknown {
  const text = decodeText(bytes);
  const marker = /^<{7} /m.exec(text);
  if (marker)
    throw new MergeConflictError('it holds a merge conflict', placeOf(text, marker.index).line);
  const errors: ParseError[] = [];
  const lenient = { allowTrailingComma: true, allowEmptyContent: true };
  const value: unknown = parse(text, errors, lenient);
  const [error] = errors;
  if (error) {
    const { line, column } = placeOf(text, error.offset);
    const words = printParseErrorCode(error.error).replace(/\B[A-Z]/g, ' $&');
    const hint = copyPasteHint(text, line) ?? syntaxHint(text.slice(error.offset), words);
    throw new TextError(`it is not JSON: ${hint}`, line, column);
  }
  refuseRepeatedKeys(text);
  const format = value instanceof Object && 'formatVersion' in value ? value.formatVersion : null;
  if (typeof format === 'number' && format > newestFormat) throw new NewerFormatError(format);
  return value;
}

export class MergeConflictError extends TextError {}

export class NewerFormatError extends TextError {
  constructor(format: number) {
    super(`it has format ${format}, which this Tagshelf cannot read. Upgrade Tagshelf.`);
  }
}

/** The line end that a file has, which a rewrite keeps. */
export const lineEndOf = (bytes: Buffer) => (bytes.includes('\r') ? '\r\n' : '\n');

/** A map as a JSON object that is the same on every machine. */
export function sortedObject<T>(entries: Iterable<readonly [string, T]>): Record<string, T> {
  return Object.fromEntries([...entries].sort(([a], [b]) => compareText(a, b)));
}
