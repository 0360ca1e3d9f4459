import type { Found, Invalid } from '../registry/outcome.js';
import type { Package, Release } from '../registry/schema.js';
import type { ReleaseFile, Snapshot } from '../registry/snapshot.js';
import type { Workspace } from './shared/workspace.js';

/**
 * Makes what an ecosystem's own tool downloads. A crawl calls it once a release and stores the
 * result for good, so nothing in that may depend on the site's URL or on other releases.
 */
export interface ArchiveRules {
  /**
   * What `.gitattributes` does to `files` first: `export-ignore` drops those so marked, and
   * `checkout` applies `eol=crlf` and `ident`. By default, nothing.
   */
  attributes?: 'export-ignore' | 'checkout';
  /** Null for a release that is not meant for this registry, which is no problem. */
  pack(input: PackInput): Promise<Found<PackedRelease> | Invalid | null>;
  assets?: AssetRules;
}

export interface PackInput {
  pkg: Package;
  release: Release;
  /** All in and under the release's folder, with paths from there, in git's order. */
  files: ReleaseFile[];
  /** The whole commit, from the repository's root. */
  snapshot: Snapshot;
  workspace: Workspace;
}

export interface PackedRelease {
  /** As the tool normalises it. The first package to be served under a name keeps it. */
  name: string;
  /** As the tool normalises it. The first release to be served under a version keeps it. */
  version: string;
  /** JSON, which `repository` gets back. */
  metadata: unknown;
  archives: PackedArchive[];
}

/** A `path` is the archive's place in the site, for good. The files' paths include any top folder. */
export type PackedArchive =
  /** A .tar.gz has entries for `folders`, for a tool that does not make them by itself. */
  | { format: 'tar.gz' | 'zip'; path: string; files: ReleaseFile[]; folders?: string[] }
  /** The asset itself. */
  | { format: 'asset'; path: string }
  /** The release's source archive will do: a .tar.gz of all its files in one top folder. */
  | { format: 'source' };

/** Files that are attached to the tag's release on GitHub, then or later. */
export interface AssetRules {
  /** `instead`: one is taken, if `pack` left the release out. `beside`: all are added. */
  use: 'instead' | 'beside';
  /** Only an asset that matches is downloaded. */
  matches(fileName: string, release: Release): boolean;
  /** Of a release that is served already, only the `archives` are taken. */
  pack(input: AssetInput): Promise<Found<PackedRelease> | Invalid>;
}

export interface AssetInput {
  pkg: Package;
  release: Release;
  fileName: string;
  bytes: Uint8Array;
  /** A .tar.gz's files, without its top folder; null for any other kind of asset. */
  snapshot: Snapshot | null;
}

/** What one ecosystem's tool can install from a site. */
export interface NativeRegistry {
  /** The site's, with a final slash. */
  url: string;
  /** By name, highest release first. Withdrawn releases and missing packages are among them. */
  packages: Map<string, ServedRelease[]>;
  /** Every package of the catalogue, served or not, by its name in the index. */
  listed: Map<string, Package>;
}

/** Lines for a POSIX shell. Whatever comes from a package is quoted. */
export interface ToolCommands {
  tool: string;
  /** Makes the registry known. To run it again does no harm. */
  setUp?: string;
  install: string;
  /** The tool can install the package, but is not the one that it was written for. */
  isAlternative?: boolean;
}

export interface ServedRelease extends Omit<PackedRelease, 'archives'> {
  pkg: Package;
  release: Release;
  /** The build has copied each to its path. */
  archives: ServedArchive[];
}

export interface ServedArchive {
  /** From the site's root. */
  path: string;
  size: number;
  /** Each in hex. */
  sha1: string;
  sha256: string;
  sha512: string;
}
