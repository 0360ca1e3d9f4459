import type { Package } from '../../registry/schema.js';
import type { SourceSpec } from '../../registry/source-notation.js';
import type { GitHosts, GitHubHost, RequestCounts, WaitBudget } from '../../transport/index.js';
import type { Candidate, Listing } from './source.js';

/**
 * One kind of source. `known` are the packages that it gave before. It throws `Unavailable` when
 * it is down, and `TagshelfError` only for a mistake of the operator's that must stop the crawl.
 */
export type Source = (
  spec: SourceSpec,
  context: SourceContext,
  known: Package[],
) => Promise<Listing>;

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
  spent: RequestCounts;
  includePrivate: boolean;
  /** `OWNER/REPO` of the one repository to list, and of the registry's own. */
  only?: string;
  registryRepository?: string;
  apiUrl?: string;
  git: GitHosts;
  /** The configured GitHub host. */
  github(): Promise<GitHubHost>;
  /**
   * A git repository as a candidate called `name`. One on the configured GitHub host joins the
   * batched requests; any other is read with git. Null if it is private and must not be listed.
   * `settings` are extra `git -c` settings, which confine an untrusted URL.
   */
  repository(name: string, url: string, settings?: string[]): Promise<Candidate | null>;
}
