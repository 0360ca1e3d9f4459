import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Remote } from '../../crawler/discover/source.js';
import { openCheckouts } from './checkouts.js';
import { offersOf, parseRefs, type Refs } from './refs.js';
import { GitError, runGit, type GitOptions } from './run-git.js';

/** The git folder of a repository, bare or not; null if `path` is no repository. */
export function gitDirOf(path: string): string | null {
  if (existsSync(join(path, '.git'))) return join(path, '.git');
  return ['HEAD', 'objects'].some((part) => !existsSync(join(path, part))) ? null : path;
}

/** A repository on this machine, read where it lies. */
export function localRemote(gitDir: string, options: GitOptions = {}): Remote {
  let refs: Refs = { head: null, tags: new Map() };
  const archiveUrl = () => null;
  return {
    async offers() {
      const args = [`--git-dir=${gitDir}`, 'show-ref', '--head', '--tags', '--dereference'];
      const output = await runGit(args, options).catch((error: unknown) => {
        // With no refs at all, show-ref fails without a word.
        if (error instanceof GitError && error.exitCode === 1 && !error.stderr)
          return Buffer.alloc(0);
        throw error;
      });
      refs = parseRefs(output);
      return offersOf(refs);
    },
    open: (wanted) => openCheckouts(gitDir, refs, wanted, archiveUrl, options),
    archiveUrl,
    close: () => Promise.resolve(),
  };
}
