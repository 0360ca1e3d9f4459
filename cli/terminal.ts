import { plain, toJson } from '../registry/text.js';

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

/** Escapes what JSON leaves alone but a terminal or an Actions runner obeys. It parses the same. */
export function printJson(value: unknown): void {
  const text = toJson(value, 2).replace(
    /[\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]|#(?=#\[)/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  process.stdout.write(`${text}\n`);
}
