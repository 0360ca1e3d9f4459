import { TagshelfError } from '../../registry/errors.js';
import type { GitRemote } from '../remote.js';

/** github.com, or an Enterprise server. Every call may throw `Unavailable`. */
export interface GitHubHost {
  /** Yields a page at a time, so that a failure keeps the pages before it. */
  list(owner: string): AsyncIterable<GitHubRepository[]>;
  /** Follows renames. Null if there is certainly no such repository. */
  find(owner: string, name: string): Promise<GitHubRepository | null>;
}

export interface GitHubRepository {
  id: number;
  owner: string;
  name: string;
  url: string;
  isPublic: boolean;
  archived: boolean;
  stars: number;
  description: string | null | undefined;
  homepage: string | null | undefined;
  /** An SPDX id, or `NOASSERTION` for a licence that GitHub does not recognise. */
  license: string | null | undefined;
  topics: string[];
  remote: GitRemote;
}

/** The one repository that a crawl checks, as the last crawl found it. */
export type SoleRepository = Pick<GitHubRepository, 'id' | 'url'>;

export class UnknownOwner extends TagshelfError {
  constructor(owner: string, apiUrl: string) {
    super(
      `${new URL(apiUrl).host} has no organization or user "${owner}". Check the source's spelling, and --api-url for GitHub Enterprise.`,
    );
  }
}
