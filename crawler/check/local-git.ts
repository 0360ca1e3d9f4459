import { TagshelfError } from '../../registry/errors.js';
import { withoutCredentials } from '../../registry/urls.js';
import { gitDirOf, GitError, runGit } from '../../transport/index.js';

/** What git knows about an author's folder. */
export interface LocalGit {
  gitDir: string;
  origin: string | null;
  bare: boolean;
  shallow: boolean;
  /** A tracked file differs from the last commit. */
  edited: boolean;
  /** Paths on disk that no commit would carry: what is ignored, and submodules. */
  leftOut: Set<string>;
}

const SUBMODULE = /^160000 \S+ \d\t(.*)/s;

async function inspect(folder: string, gitDir: string): Promise<LocalGit> {
  // Looking must neither write to the repository nor start a program that it names.
  const quiet = { env: { GIT_OPTIONAL_LOCKS: '0' }, settings: ['core.fsmonitor=false'] };
  const git = async (...args: string[]) =>
    (await runGit([`--git-dir=${gitDir}`, ...args], { cwd: folder, ...quiet })).toString();
  const [layout, url] = await Promise.all([
    git('rev-parse', '--is-shallow-repository'),
    git('config', '--default=', '--get', 'remote.origin.url'),
  ]);
  const facts = {
    gitDir,
    origin: withoutCredentials(url.trim()) || null,
    bare: gitDir === folder,
    shallow: layout.trim() === 'true',
  };
  if (facts.bare) return { ...facts, edited: false, leftOut: new Set() };

  const [edits, ignored, tracked] = await Promise.all([
    git('status', '--porcelain', '--untracked-files=no'),
    git('ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory'),
    git('ls-files', '-z', '--stage'),
  ]);
  const leftOut = new Set([
    ...ignored.split('\0').map((path) => path.replace(/\/$/, '')),
    ...tracked.split('\0').flatMap((entry) => SUBMODULE.exec(entry)?.[1] ?? []),
  ]);
  return { ...facts, edited: edits !== '', leftOut };
}

/** Null unless `folder`, an absolute path, is the root of a repository. */
export async function localGit(folder: string): Promise<LocalGit | null> {
  const gitDir = gitDirOf(folder);
  try {
    return gitDir === null ? null : await inspect(folder, gitDir);
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
    throw new TagshelfError(
      `the repository in ${folder} cannot be read (${error.message}). See that "git status" works there.`,
    );
  }
}
