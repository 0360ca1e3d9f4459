import type { Absent, Found, Invalid } from '../../registry/outcome.js';
import type {
  About,
  Contents,
  Described,
  Problem,
  Release,
  Repository,
} from '../../registry/schema.js';
import type { Archive, HostedReleases, ObjectStore } from '../../transport/index.js';

export interface Listing {
  candidates: Candidate[];
  /** Entries that gave no candidate. A known package of such a name stays as it was. */
  problems?: Problem[];
  /** Why there may be more. With this set, nothing counts as missing from the source. */
  incomplete?: string;
  /** It is incomplete only because a quota ran out. */
  limited?: boolean;
  /** The ids of repositories that are no packages. What the index has of them is erased. */
  omitted?: string[];
  /** A likely mistake of the operator's in naming the source. */
  hint?: string;
}

export interface SourceListing extends Listing {
  source: string;
  /** It is `incomplete` only because the crawl asked for one repository. */
  partial?: boolean;
}

/** Something that may become a package. Listing it should cost little; `remote` does the rest. */
export interface Candidate {
  /** Without the prefix. The crawl puts it in lower case and checks it. */
  name: string;
  /** Its URL holds no credentials. Null for a package of archives. */
  repository: Repository | null;
  archived: boolean;
  /** Its host says so, or it is reached with a login. */
  isPrivate?: boolean;
  /** Asks, where neither its host nor its URL has told. May throw `Unavailable`. */
  needsLogin?: () => Promise<boolean>;
  /** What the host says, for whatever the manifest leaves out. */
  about: Partial<About>;
  stars?: number;
  /** From another index: its notice and the names that it has had. */
  deprecated?: string;
  formerNames?: string[];
  /** One of several packages of its repository, and not the one named after it. */
  member?: boolean;
  remote: Remote;
}

/** Every call may throw `Unavailable`. */
export interface Remote {
  /**
   * What is published now. Absent only if the repository is certainly gone. `expected` is about
   * how many tags there are, for sizing shared requests; it is left out for a new repository.
   */
  offers(expected?: number): Promise<Found<Offers> | Absent | Invalid>;
  /**
   * Opens releases, answering in the order asked. Absent means that the pinned files are gone;
   * invalid, that the target is no commit. A lower `rank` is served first where requests are shared.
   */
  open(wanted: Wanted[], rank: number): Promise<(Found<Checkout> | Absent | Invalid)[]>;
  /** The download URL of a commit, where the host has one. */
  archiveUrl(commit: string): string | null;
  /** GitHub's releases, with their notes and assets. Call `offers` first. */
  releases?: HostedReleases;
  /** For the mirror: a git folder with these commits, as `GitRemote` gives it. Null if out of reach. */
  fetchCommits?(wanted: Omit<Wanted, 'version'>[]): Promise<string | null>;
  /** For the mirror: the files of a release that has no commit. Null if they are gone. */
  openArchive?(wanted: Wanted): Promise<Archive | null>;
  /** Frees what `open` holds. The remote can be opened again. */
  close(): Promise<void>;
}

export type Offers = TagOffers | ReleaseOffers;

/** A git repository's refs, to which the rules for tags apply. */
export interface TagOffers {
  kind: 'tags';
  tags: Tag[];
  /** The commit of the default branch; null in an empty repository. */
  head: string | null;
  /** Tags whose target the host did not give. Their releases are unknown, not withdrawn. */
  unresolved?: string[];
  /** Why the crawl is incomplete, if any of those may be a release. */
  incomplete?: string;
}

export interface Tag {
  name: string;
  /** The object at the end of any chain of annotated tags. */
  target: string;
  /** Set where the transport can tell without opening it. */
  notCommit?: boolean;
}

/** Releases whose versions are already decided: archives, or another index's. */
export interface ReleaseOffers {
  kind: 'releases';
  releases: Offer[];
  /** Versions that are still listed but unusable now. The index keeps them as they were. */
  held?: string[];
  /** Why some of `held` could not be checked, which makes the crawl incomplete. */
  incomplete?: string;
  /** Entries that gave no release. */
  problems?: Problem[];
}

export interface Offer extends Wanted {
  version: string;
  /** Its download URL now, which the index follows while the pin is the same. */
  archive?: string | null;
  /** From another index: its history of this release. */
  withdrawn?: boolean;
  movedTo?: string;
  notes?: Release['notes'];
}

export interface Wanted {
  /** A commit, or an archive's tree. */
  target: string;
  /** Null for an archive and for the default branch. */
  tag: string | null;
  /** Null for the default branch. */
  version: string | null;
  /** The package's folder there, if that is not the root. */
  directory?: string;
  /** Folders that are likely to be read. */
  folders?: string[];
}

export interface Pin {
  commit: string | null;
  tree: string;
  date: string | null;
  archive: string | null;
}

/** Files to read, or what another index has already read from them. */
export type Checkout = Pin &
  ({ objects: ObjectStore; tagMessage?: string } | { prepared: Prepared });

export interface Prepared {
  contents: Contents;
  about: Partial<About>;
  /** The text of a content file of that index; null when it is not published. */
  content(id: string): Promise<string | null>;
  readme: (Pick<Described, 'readmePath'> & { id: string }) | null;
  /** The content id of its documentation, which that index has for one release only. */
  api?: string;
}
