import { messageOf, TextError } from '../../registry/errors.js';
import { limits } from '../../registry/limits.js';
import { fault, type ProblemCode } from '../../registry/problems.js';
import type { Fault } from '../../registry/schema.js';
import { copyPasteHint, placeOf } from '../../registry/text.js';
import { withoutCredentials } from '../../registry/urls.js';
import { withoutAddresses } from './people.js';
import { DatumError } from './sexp/datum.js';
import { oneLine } from './tidy.js';

/** What is wrong in a file's text, whichever path the file has. */
export interface ParseError {
  cause: string;
  /** Set where it is in another file than the one that was being read. */
  file?: string;
  line?: number;
  column?: number;
}

export const TOO_LARGE: ParseError = {
  cause: `the file is over the limit of ${limits.fileBytes / 1024 / 1024} MB`,
};

/** Takes any error of a parser, so that a reader's own bug costs one file and not the crawl. */
export function parseErrorOf(error: unknown, text: string): ParseError {
  const cause = withoutAddresses(withoutCredentials(oneLine(messageOf(error), 200)));
  if (!(error instanceof DatumError || error instanceof TextError)) {
    return { cause: `it could not be read (${cause})` };
  }
  const { line, column } = error instanceof DatumError ? placeOf(text, error.at) : error;
  return { cause: copyPasteHint(text, line ?? 1) ?? cause, line, column };
}

export function faultIn(file: string, error: ParseError, code: ProblemCode, fix: string): Fault {
  const { cause, line, column } = error;
  const message = new TextError(cause, line, column).inFile(file);
  return fault(code, message, fix, { file, ...(line && { line }), ...(column && { column }) });
}
