import type { InstallResult } from './install/apply.js';
import type { PackageInfo } from './lookup/info.js';
import type { InstalledPackage } from './lookup/installed.js';
import type { SearchResult } from './lookup/search.js';
import type { ClientEvent, ClientOptions, InstallOptions } from './options.js';
import { startSession } from './session.js';

export { TagshelfError, UsageError } from '../registry/errors.js';
export type { Dependency, Package, Release } from '../registry/schema.js';
export { ConflictError } from './resolve/conflict.js';
export type { ClientOptions, InstalledPackage, InstallOptions, InstallResult };
export type { ClientEvent, PackageInfo, SearchResult };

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

// Each part loads when it is first used: printing the load path should not wait for the solver.
const searching = () => import('./lookup/search.js');
const installed = () => import('./lookup/installed.js');
const installing = () => import('./install/commands.js');
const sources = () => import('./sources/edit.js');

export function createClient(options: ClientOptions): Client {
  const session = () => startSession(options);
  return {
    search: async (query = '') => (await searching()).search(session(), query),
    searchModule: async (module) => (await searching()).searchModule(session(), module),
    info: async (spec) => (await import('./lookup/info.js')).info(session(), spec),
    install: async (specs = [], how = {}) => (await installing()).install(session(), specs, how),
    update: async (names = [], how = {}) => (await installing()).update(session(), names, how),
    uninstall: async (names, how = {}) => (await installing()).uninstall(session(), names, how),
    list: async () => (await installed()).listInstalled(session()),
    loadPath: async () => (await import('./lookup/load-path.js')).loadPath(session()),
    listSources: async () => (await sources()).listSources(session()),
    addSource: async (source, how) => (await sources()).addSource(session(), source, how?.first),
    removeSource: async (source) => (await sources()).removeSource(session(), source),
  };
}
