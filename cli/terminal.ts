/** Control characters, and the marks that reorder text, cannot come from a package to the screen. */
export function plain(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]+/gu, ' ');
}

/** A line of results. */
export function print(line = ''): void {
  process.stdout.write(`${plain(line)}\n`);
}

/** A line of progress, or an error. */
export function report(line: string): void {
  process.stderr.write(`${plain(line)}\n`);
}
