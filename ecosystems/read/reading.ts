import type { About, Contents } from '../../registry/schema.js';

/** Whose files are being read. */
export interface Subject {
  packageName: string;
  /** With its prefix; the package's name where there is no repository. */
  repositoryName: string;
  /** Null for an archive, or a folder with no remote. */
  repositoryUrl: string | null;
  /** The tag's version, to hold the manifest against; null for a default branch or working tree. */
  version: string | null;
}

/** What the readers make of one snapshot. */
export interface Reading {
  /** Every dependency's `package` is still null. `interface` is the content id of `interfaceText`. */
  contents: Contents;
  /** Only the fields that the manifest gives. */
  about: Partial<About>;
  /** The manifest's own version as the index would write it, if it has one. */
  declaredVersion: string | null;
  interfaceText: string | null;
}

/** Raise it when a reader would give another result for the same files: crawls then reread. */
export const READER_VERSION = 1;
