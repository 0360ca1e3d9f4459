import type { Absent, Found } from '../registry/outcome.js';
import type { ObjectStore } from './object-store.js';

/** A git repository, read with git or through GitHub's API. Every call may throw `Unavailable`. */
export interface GitRemote {
  /**
   * Absent only if the repository is certainly gone. `expectedTags` sizes shared requests, and is
   * left out for a repository that is seen for the first time.
   */
  listTags(expectedTags?: number): Promise<Found<TagListing> | Absent | TooManyTags>;
  /**
   * Answers in the order asked. Absent means that the repository no longer has the object. A lower
   * `rank` is served first where requests are shared.
   */
  openCommits(wanted: CommitRequest[], rank: number): Promise<OpenedCommit[]>;
  /**
   * Gives a git folder on this machine with all the files of these commits, at no cost in quota.
   * Any that the remote no longer has are left out. What the folder has is not fetched again.
   */
  fetchCommits(wanted: CommitRequest[]): Promise<string>;
  /** Frees what those two hold. The remote can be opened again. */
  close(): Promise<void>;
  /** Only on GitHub, with a token. */
  releases?: HostedReleases;
}

/** The releases that GitHub keeps beside a repository's tags. A draft counts as no release. */
export interface HostedReleases {
  /**
   * When the tag's release was last edited, from what `listTags` saw, so at no cost. Null if it has
   * none; undefined if it is not among the newest, so that only `read` can tell.
   */
  updatedAt(tag: string): string | null | undefined;
  read(tag: string, rank: number): Promise<{ notes: string; updatedAt: string } | null>;
  /** The first 100 files attached to the tag's release. */
  assets(tag: string, rank: number): Promise<ReleaseAsset[]>;
}

export interface ReleaseAsset {
  name: string;
  url: string;
  size: number;
  /** Changes when the file is replaced. */
  updatedAt: string;
  /** Null if it is gone. The token is used only for a private repository. */
  download(): Promise<Buffer | null>;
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
  /** The id of the tag object, if it is an annotated tag. */
  annotation?: string;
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
  /** The id of that tag's object, for a remote that has not listed the tags itself. */
  annotation?: string;
  /** Folders that are likely to be read, which may then come with the commit. */
  folders?: string[];
}

export type OpenedCommit = Found<GitCommit> | Absent | { kind: 'not-a-commit' };

export interface GitCommit {
  commit: string;
  tree: string;
  date: string | null;
  /** Of the annotated tag that led to it. */
  tagMessage?: string;
  objects: ObjectStore;
}
