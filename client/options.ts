export interface ClientOptions {
  /** The folder of `tagshelf.json`, `tagshelf.lock` and the project's own manifest. */
  project: string;
  /** Keeps indexes and downloads. Projects and processes can share it. */
  cache: string;
  /** Where packages go, from the project's folder. Defaults to `packages`. */
  packagesFolder?: string;
  /** Used in place of those in `tagshelf.json`. */
  sources?: string[];
  /** Where relative paths in specs and in `sources` start. Defaults to the project's folder. */
  cwd?: string;
  /** Use only the cache. */
  offline?: boolean;
  /** Forget what the cache knows of each source. In a crawled one, the packages that are being
   * updated then take moved tags and replaced repositories.
   */
  refresh?: boolean;
  /** GitHub's by default; for GitHub Enterprise, `https://HOST/api/v3`. */
  apiUrl?: string;
  /** Sent only to that GitHub host. */
  token?: string;
  /** For one request. */
  timeoutSeconds?: number;
  /** Stops the work, which then rejects and leaves the project as it was. */
  signal?: AbortSignal;
  onProgress?: (event: ClientEvent) => void;
}

export type ClientEvent =
  | { kind: 'crawling'; source: string }
  /** Once with `done` at 0, then as each package arrives. */
  | { kind: 'download'; package: string | null; done: number; total: number }
  | { kind: 'waiting'; reason: string }
  | { kind: 'warning'; message: string };

export interface InstallOptions {
  /** Fail if `tagshelf.lock` would change. */
  frozen?: boolean;
  /** Replace or remove packages even if they were edited. */
  force?: boolean;
}
