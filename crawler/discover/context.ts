import { TagshelfError } from '../../registry/errors.js';
import type { WaitBudget } from '../../transport/index.js';
import type { Candidate, Remote } from './source.js';

/** What the sources of one crawl share. */
export interface SourceContext {
  /** The folder that relative paths start from. */
  cwd: string;
  /** A folder that git ignores, for what saves work but may vanish between crawls. */
  cache: string;
  /** A folder for this crawl's temporary files, emptied when it ends. */
  scratch: string;
  /** For one request. */
  timeoutMs: number;
  signal: AbortSignal;
  waitBudget: WaitBudget;
  includePrivate: boolean;
  /** Counts towards the closing summary. */
  countRequest(kind: 'git' | 'web'): void;
  /** A git repository in a folder on this machine; null if the folder is none. */
  localRemote(path: string): Remote | null;
  /** The candidates of an organization or user on the configured GitHub host. */
  github(): Promise<GitHubHost>;
  /**
   * A git repository as a candidate called `name`. One on the configured GitHub host joins the
   * batched requests; any other is read with git. Null if it is private and must not be listed.
   * `settings` are extra `git -c` settings, which confine a stranger's URL.
   */
  repository(name: string, url: string, settings?: string[]): Promise<Candidate | null>;
}

export class UnknownOwner extends TagshelfError {}

export interface GitHubHost {
  /** Yields a page at a time, so that a failure keeps the pages before it. */
  list(owner: string): AsyncIterable<HostedRepository[]>;
  /** Follows renames. Null if there is certainly no such repository. */
  find(owner: string, name: string): Promise<HostedRepository | null>;
}

export interface HostedRepository extends Candidate {
  owner: string;
  isPublic: boolean;
}
