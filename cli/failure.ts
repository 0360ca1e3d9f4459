import { CommanderError } from 'commander';
import { codeOf, messageOf, TagshelfError, UsageError } from '../registry/errors.js';
import { exitCodes } from './exit-codes.js';
import { Interrupted } from './interrupt.js';
import { githubToken } from './options.js';
import { report } from './terminal.js';

const SYSTEM_FIXES: Record<string, string> = {
  ENOSPC: 'Free some disk space and run it again.',
  EDQUOT: 'Free some disk space and run it again.',
  EFBIG: 'Raise the limit on file size and run it again.',
  EACCES: 'Check the permissions of that path.',
  EPERM: 'Check the permissions of that path.',
  EROFS: 'Choose a folder that can be written.',
  ENOTDIR: 'A file stands where a folder is needed: move it, or choose another path.',
  EEXIST: 'A file stands where a folder is needed: move it, or choose another path.',
  EISDIR: 'A folder stands where a file is needed: move it, or choose another path.',
};

export function withoutToken(text: string): string {
  const token = githubToken();
  // A word as short as "bad" is no secret, and hiding it would garble the message.
  return token && token.length >= 8 ? text.replaceAll(token, '***') : text;
}

/** Reports why a command failed, and gives its exit code. Only a bug gets a stack trace. */
export function explainFailure(error: unknown): number {
  if (error instanceof CommanderError)
    return error.exitCode === 0 ? exitCodes.done : exitCodes.usage;
  const fix = SYSTEM_FIXES[codeOf(error) ?? ''];
  const expected =
    error instanceof TagshelfError ||
    error instanceof Interrupted ||
    (error instanceof Error && 'syscall' in error);
  const stack = !expected && error instanceof Error ? error.stack : undefined;
  const text = `tagshelf: ${stack ?? messageOf(error)}${fix ? `. ${fix}` : ''}`;
  withoutToken(text).split('\n').forEach(report);
  if (error instanceof Interrupted) return exitCodes.interrupted;
  return error instanceof UsageError ? exitCodes.usage : exitCodes.failed;
}
