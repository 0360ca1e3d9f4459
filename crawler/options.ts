import type { Changes } from '../registry/changes.js';
import type { Index } from '../registry/schema.js';
import type { Status } from '../registry/status.js';
import type { RequestCounts, WaitingEvent } from '../transport/index.js';

export interface CrawlOptions {
  /** The data folder. */
  data: string;
  /** Defaults to those in the data folder's `registry.yml`. */
  sources?: string[];
  /** The folder that relative paths in sources start from. Defaults to the process's. */
  cwd?: string;
  /** GitHub's by default; for GitHub Enterprise, `https://HOST/api/v3`. */
  apiUrl?: string;
  token?: string;
  /** Which tags are releases. The default is `auto` for a new index, and else the rule that it was made by. */
  tags?: 'auto' | 'v';
  /** Whether `1.2` is a release, as well as `v1.2`. Without `tags`, it means `tags: 'v'`. */
  bareTags?: boolean;
  /** `OWNER/REPO`: check just that repository, if a source lists it, and keep everything else. */
  only?: string;
  /** `OWNER/REPO` of the repository that holds the data folder, which `github-org` leaves out. */
  registryRepository?: string;
  /** Reread every release at its pinned commit. */
  refresh?: boolean;
  /** Write the index even if many packages vanished at once. */
  allowRemovals?: boolean;
  /** For one request. */
  timeoutSeconds?: number;
  /** For all waiting on limits and retries. */
  maxWaitSeconds?: number;
  /** After this long the crawl stops asking, writes the packages that are whole, and is incomplete. */
  deadlineSeconds?: number;
  /** Stops the crawl, which then rejects and leaves the index as it was. */
  signal?: AbortSignal;
  onProgress?: (event: CrawlEvent) => void;
}

export type CrawlEvent =
  | { kind: 'listed'; source: string; packages: number }
  | { kind: 'step'; step: 'check' | 'read' | 'reread' | 'mirror'; done: number; total: number }
  | WaitingEvent
  | { kind: 'warning'; message: string };

export type Spending = RequestCounts;

export interface CrawlResult {
  index: Index;
  /** Whether `index.json` was rewritten. */
  changed: boolean;
  /** False if anything is in `unread`; the next crawl goes on from there. */
  complete: boolean;
  unread: Status['unread'];
  changes: Changes;
  spent: Spending;
}
