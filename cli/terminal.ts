/** Control characters, and the marks that reorder text, cannot come from a package to the screen. */
export function plain(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]+/gu, ' ');
}

/** The Actions runner obeys `##[command]` anywhere in a line, and `::command` at its start. */
function escapeRunnerCommands(line: string): string {
  return plain(line)
    .replaceAll('##[', '## [')
    .replace(/^(\s*):(?=:)/, '$1: ');
}

/** A line of results. */
export function print(line = ''): void {
  process.stdout.write(`${escapeRunnerCommands(line)}\n`);
}

/** A line of progress, or an error. */
export function report(line: string): void {
  process.stderr.write(`${escapeRunnerCommands(line)}\n`);
}

/** The first `max` items, and a count of the rest: "a, b and 3 more". */
export function listFirst(items: string[], max: number): string {
  const more = items.length - max;
  return items.slice(0, max).join(', ') + (more > 0 ? ` and ${more} more` : '');
}
