import { readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { limits } from '../../registry/limits.js';
import { Unavailable } from '../../registry/outcome.js';
import { GitError, runGit, type GitOptions } from './run-git.js';

/** A fetch that keeps reporting progress may take this many times the timeout. */
const SLOW_FETCH_FACTOR = 20;
/** The depth that git takes as infinite (`git help shallow`). It also deepens earlier fetches. */
const WHOLE_HISTORY = 2 ** 31 - 1;
const LEFTOVER = /\.lock$|^objects.pack.tmp_/;

export class FetchTooLarge extends Unavailable {
  override name = 'FetchTooLarge';
}

/** Whether a fetch failed because the server no longer gives out that object. */
export function isGone(error: unknown): boolean {
  const refusal = /not our ref|unadvertised object|couldn't find remote ref|no such remote ref/i;
  if (!(error instanceof GitError)) return false;
  // From a repository served as plain files, this with no other HTTP error means 404.
  const isNotServed =
    /Unable to find \w+ under/.test(error.stderr) &&
    !/curl_result|returned error/.test(error.stderr);
  return isNotServed || refusal.test(error.stderr);
}

export function isByIdRefused(error: unknown): boolean {
  return error instanceof GitError && error.stderr.includes('unadvertised object');
}

export async function packBytes(gitDir: string): Promise<number> {
  const folder = join(gitDir, 'objects', 'pack');
  const files = await Promise.all((await readdir(folder)).map((name) => stat(join(folder, name))));
  return files.reduce((sum, { size }) => sum + size, 0);
}

/** A killed git leaves locks, which fail the next fetch, and half a pack, which counts as fetched. */
async function clearLeftovers(gitDir: string): Promise<void> {
  for (const path of await readdir(gitDir, { recursive: true })) {
    if (LEFTOVER.test(path)) await rm(join(gitDir, path), { force: true });
  }
}

/**
 * Fetches objects by id, without history unless asked, within a time and a size. `gitDir` is a bare
 * repository that nothing else is using. After a failure it can be fetched into again.
 */
export async function fetchObjects(
  gitDir: string,
  url: string,
  ids: string[],
  options: GitOptions,
  withHistory = false,
): Promise<void> {
  const cutOff = new AbortController();
  const deadline = Date.now() + SLOW_FETCH_FACTOR * (options.timeoutMs ?? Infinity);
  const watch = setInterval(() => {
    if (Date.now() > deadline) cutOff.abort(new Unavailable('the fetch took too long'));
    packBytes(gitDir).then(
      (size) => {
        if (size > limits.fetchBytes) cutOff.abort(new FetchTooLarge('the fetch passed 1 GB'));
      },
      // Git renames its files as it goes; the next check will do.
      () => undefined,
    );
  }, 250);
  const fetch = (...depth: string[]) =>
    runGit(
      [`--git-dir=${gitDir}`, 'fetch', '--progress', '--no-tags', '--stdin', ...depth, '--', url],
      {
        ...options,
        input: ids.map((id) => `${id}\n`).join(''),
        settings: [...(options.settings ?? []), 'fetch.unpackLimit=1', 'core.fsync=none'],
        signal: AbortSignal.any([cutOff.signal, ...(options.signal ? [options.signal] : [])]),
      },
    ).catch(async (error: unknown) => {
      await clearLeftovers(gitDir).catch(() => undefined);
      throw error;
    });
  try {
    await fetch(`--depth=${withHistory ? WHOLE_HISTORY : 1}`);
  } catch (error) {
    // A repository served as plain files cannot leave history out.
    if (!(error instanceof GitError && /not support shallow/.test(error.stderr))) throw error;
    await fetch();
  } finally {
    clearInterval(watch);
  }
}
