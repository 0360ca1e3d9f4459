import { appendFile } from 'node:fs/promises';
import { plain } from '../../registry/text.js';

export const underActions = () => process.env.GITHUB_ACTIONS === 'true';

export interface Annotation {
  level: 'error' | 'warning' | 'notice';
  title: string;
  message: string;
  file?: string;
  line?: number;
  col?: number;
}

// The runner also obeys its older syntax, `##[command]`, anywhere in a line.
const escapeData = (text: string) => plain(text).replaceAll('%', '%25').replaceAll('##[', '## [');
const escapeProperty = (text: string) =>
  escapeData(text).replaceAll(':', '%3A').replaceAll(',', '%2C');

/** One line that is one workflow command, whatever its texts hold. */
export function formatAnnotation({ level, message, ...properties }: Annotation): string {
  const settings = Object.entries<string | number | undefined>(properties).flatMap(
    ([key, value]) => (value === undefined ? [] : `${key}=${escapeProperty(String(value))}`),
  );
  return `::${level} ${settings.join(',')}::${escapeData(message)}`;
}

export function annotate(annotation: Annotation): void {
  process.stdout.write(`${formatAnnotation(annotation)}\n`);
}

/** Adds to the job's summary or the step's outputs, which are files that the runner names. */
export async function appendToRunner(
  variable: 'GITHUB_STEP_SUMMARY' | 'GITHUB_OUTPUT',
  text: string,
): Promise<void> {
  const path = process.env[variable];
  if (path) await appendFile(path, text);
}

export function setOutputs(outputs: Record<string, string | number | boolean>): Promise<void> {
  const lines = Object.entries(outputs).map(([name, value]) => `${name}=${String(value)}\n`);
  return appendToRunner('GITHUB_OUTPUT', lines.join(''));
}
