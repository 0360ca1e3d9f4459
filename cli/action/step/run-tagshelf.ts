import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { TagshelfError, UsageError } from '../../../registry/errors.js';
import { exitCodes } from '../../exit-codes.js';

const command = fileURLToPath(new URL('../../main.js', import.meta.url));

/**
 * Runs the real command, showing its progress and holding back its standard output. An incomplete
 * crawl is no failure; any other exit throws what the command said.
 */
export async function runTagshelf(
  args: string[],
  env: Record<string, string> = {},
): Promise<{ stdout: string; complete: boolean }> {
  const child = spawn(process.execPath, [command, ...args], {
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let stdout = '';
  let stderr = '';
  child.stdout.setEncoding('utf8').on('data', (text: string) => (stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    stderr += text;
    process.stderr.write(text);
  });
  const [code, signal] = (await once(child, 'close')) as [number | null, string | null];
  if (code === exitCodes.done || code === exitCodes.incomplete) {
    return { stdout, complete: code === exitCodes.done };
  }
  const message = [...stderr.matchAll(/^tagshelf: (.*)$/gm)].at(-1)?.[1];
  const cause =
    message ?? `tagshelf ${args[0] ?? ''} ended with ${signal ?? `exit code ${code ?? ''}`}.`;
  throw code === exitCodes.usage ? new UsageError(cause) : new TagshelfError(cause);
}
