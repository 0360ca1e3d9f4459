import type { Absent, Found } from '../registry/outcome.js';
import type { ObjectStore } from './object-store.js';

/** A git repository, read with git or through GitHub's API. Every call may throw `Unavailable`. */
export interface GitRemote {
  /**
   * Absent only if the repository is certainly gone. `expectedTags` is an estimate, used to size
   * shared requests.
   */
  listTags(expectedTags?: number): Promise<Found<TagListing> | Absent | TooManyTags>;
  /**
   * Answers in the order asked. Absent means that the repository no longer has the object. A lower
   * `rank` is served first where requests are shared.
   */
  openCommits(wanted: CommitRequest[], rank: number): Promise<OpenedCommit[]>;
  /** Frees what `openCommits` holds. The remote can be opened again. */
  close(): Promise<void>;
}

export interface TagListing {
  /** The commit of the default branch; null in an empty repository. */
  head: string | null;
  tags: GitTag[];
  /** Tags that exist, but whose target the host did not give. */
  unresolved: string[];
}

export interface GitTag {
  name: string;
  /** The object at the end of any chain of annotated tags. */
  target: string;
  /** Set where the listing can tell without opening the object. */
  notCommit?: boolean;
}

export interface TooManyTags {
  kind: 'too-many-tags';
  count: number;
}

export interface CommitRequest {
  target: string;
  /** The tag that led to it, if any. An annotated tag gives its date to the commit. */
  tag: string | null;
}

export type OpenedCommit = Found<GitCommit> | Absent | { kind: 'not-a-commit' };

export interface GitCommit {
  commit: string;
  tree: string;
  date: string | null;
  objects: ObjectStore;
}
