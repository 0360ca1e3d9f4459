import type { InstallResult } from './install/apply.js';
import { install, uninstall, update } from './install/commands.js';
import { info, type PackageInfo } from './lookup/info.js';
import { listInstalled, loadPath, type InstalledPackage } from './lookup/installed.js';
import { search, searchModule, type SearchResult } from './lookup/search.js';
import type { ClientOptions, InstallOptions } from './options.js';
import { startSession } from './session.js';
import { addSource, listSources, removeSource } from './sources/edit.js';

export { ConflictError } from './resolve/conflict.js';
export type { ClientEvent } from './options.js';
export type { ClientOptions, InstalledPackage, InstallOptions, InstallResult };
export type { PackageInfo, SearchResult };

/** Every call reads the project afresh. One that rejects has changed nothing. */
export interface Client {
  /** Ranked as the catalogue ranks. With no query, every package. */
  search(query?: string): Promise<SearchResult[]>;
  /** The packages that provide a module, written `a/b` or `(a b)`. */
  searchModule(module: string): Promise<SearchResult[]>;
  /** Of `NAME` or `NAME@VERSION`. */
  info(spec: string): Promise<PackageInfo>;
  /** Adds the specs to `tagshelf.json`, and installs all that the project asks for. */
  install(specs?: string[], options?: InstallOptions): Promise<InstallResult>;
  /** Moves the named packages, or all, to the highest versions that their ranges allow. */
  update(names?: string[], options?: InstallOptions): Promise<InstallResult>;
  /** Also removes what nothing else needs. */
  uninstall(names: string[], options?: InstallOptions): Promise<InstallResult>;
  list(): Promise<InstalledPackage[]>;
  /** The absolute paths of the folders in which to look for installed modules. */
  loadPath(): Promise<string[]>;
  listSources(): Promise<string[]>;
  /** This and `removeSource` give the new list in `tagshelf.json`. */
  addSource(source: string, options?: { first?: boolean }): Promise<string[]>;
  removeSource(source: string): Promise<string[]>;
}

export function createClient(options: ClientOptions): Client {
  const session = () => startSession(options);
  return {
    search: (query = '') => search(session(), query),
    searchModule: (module) => searchModule(session(), module),
    info: (spec) => info(session(), spec),
    install: (specs = [], how = {}) => install(session(), specs, how),
    update: (names = [], how = {}) => update(session(), names, how),
    uninstall: (names, how = {}) => uninstall(session(), names, how),
    list: () => listInstalled(session()),
    loadPath: () => loadPath(session()),
    listSources: () => listSources(session()),
    addSource: (source, how) => addSource(session(), source, how?.first),
    removeSource: (source) => removeSource(session(), source),
  };
}
