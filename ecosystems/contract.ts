import type { Module } from '../registry/interface.js';
import type { Package, Release } from '../registry/schema.js';
import type { Manifest } from './shared/manifest.js';
import type { ModuleSystem } from './shared/modules/search.js';

/** One language's or tool's way of packaging. Each is a folder here and a line in `list.ts`. */
export interface Ecosystem {
  /** Its name in the index, and its folder's. */
  id: string;
  /** Its name for people. */
  title: string;
  /**
   * When its readers would give another result for the same files, set this above every
   * ecosystem's. Crawls then reread its packages, and those with no manifest.
   */
  readerVersion: number;
  /** Of several in one folder, the first wins. */
  manifests: ManifestFormat[];
  modules?: ModuleSystem;
  /** Files with no manifest, or with only a `package.yml`, are searched for its modules. */
  isDefault?: true;
  /** How its own tools get a release, for the package's page. */
  install?(pkg: Package, release: Release, modules: Module[]): InstallInstruction[];
  /** The files of the site from which its own tools install, by path. */
  repository?(packages: Package[]): [path: string, text: string][];
}

export interface ManifestFormat {
  /** The file's name in any letter case, or `*.ending`. */
  file: string;
  /** Whether the format names the package. If not, dependencies find it by its name in the index. */
  declaresName: boolean;
  /** In place of its ecosystem's. */
  modules?: ModuleSystem;
  /**
   * Null for a file that only shares the name. Throws `TextError` or `DatumError` for a broken one.
   * `stem` is the file's name without its ending.
   */
  read(text: string, stem: string): Manifest | null;
  /** The package that provides a dependency which is no package's name. */
  findProvider?(name: string, lookup: ProviderLookup): string | null | undefined;
}

/** Each gives a package's name; null if several match, and undefined if none does. */
export interface ProviderLookup {
  byName(name: string): string | null | undefined;
  byModule(module: string): string | null | undefined;
}

export interface InstallInstruction {
  heading: string;
  /** What to copy. */
  text: string;
  /** Names it on the copy button, as in "the import line". */
  label: string;
}
