/** A failure that the user can act on. Its message is one line: the cause, then the fix. */
export class TagshelfError extends Error {
  override name = 'TagshelfError';
}

/** Wrong arguments or configuration. */
export class UsageError extends TagshelfError {
  override name = 'UsageError';
}

/** A file's text is malformed. Lines and columns count from 1. */
export class TextError extends Error {
  override name = 'TextError';

  constructor(
    message: string,
    readonly line?: number,
    readonly column?: number,
  ) {
    super(message);
  }

  /** `FILE:LINE:COLUMN: cause`, with as much of the place as is known. */
  inFile(file: string): string {
    const place = [file, this.line, this.column].filter((part) => part !== undefined);
    return `${place.join(':')}: ${this.message}`;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  const code = error instanceof Error && 'code' in error ? error.code : undefined;
  return typeof code === 'string' ? code : undefined;
}

/** For a `catch`: null if there is no such file. Any other error is thrown again. */
export function nullIfMissing(error: unknown): null {
  if (codeOf(error) === 'ENOENT') return null;
  throw error;
}
