import type { Absent, Found } from './outcome.js';

export interface Entry {
  name: string;
  kind: 'file' | 'folder' | 'link' | 'submodule';
  /** The git object id, equal wherever the content is. */
  id: string;
  /** In bytes; 0 for a folder or a submodule. */
  size: number;
}

export interface File {
  /** Where the file really is, after symbolic links. */
  path: string;
  id: string;
  /** Known before the bytes are fetched, so that a limit costs nothing. */
  size: number;
  bytes(): Promise<Uint8Array>;
}

/**
 * The files of one commit, whatever brings them. Paths use `/`, and the root is `''`. Links are
 * followed while they stay inside. Calls that are made together share requests, so prefer
 * `Promise.all` to a loop of `await`.
 */
export interface Snapshot {
  list(folder: string): Promise<Found<Entry[]> | Absent>;
  file(path: string): Promise<Found<File> | Absent>;
  /** The target of a link that `list` gave, wherever it leads. */
  readLink(link: Entry): Promise<Uint8Array>;
}

/** A file or a symbolic link, whole, on its way into an archive. */
export interface ReleaseFile {
  path: string;
  mode: 'file' | 'executable' | 'link';
  /** A link's are its target. */
  bytes: Uint8Array;
}
