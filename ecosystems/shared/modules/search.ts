import type { Module } from '../../../registry/interface.js';
import type { Fault } from '../../../registry/schema.js';
import type { Manifest } from '../manifest.js';
import { faultIn, type ParseError } from '../parse-error.js';
import type { LocatedUnit, ModuleUnit, ParsedFile } from './parsed-file.js';
import type { SourceFile, SourceTree } from './source-tree.js';

export interface FoundModules {
  modules: Module[];
  faults: Fault[];
}

/** Finds one language's modules in a release. `manifest` lacks its fields if the file is broken. */
export type ModuleSearch = (
  tree: SourceTree,
  manifest: { name: string; manifest?: Manifest } | null,
  packageName: string,
) => Promise<FoundModules>;

export interface ModuleSystem {
  /** Tells what it remembers of a folder from what another does. */
  id: string;
  /** Matches the names of its source files. */
  sourceFiles: RegExp;
  search: ModuleSearch;
  /** Matches the modules that come with the language. */
  builtIn?: RegExp;
  /** The folder that must be on the load path for a module to load, if not the package's own. */
  rootOf?(module: Module): string | null;
  /** For modules whose names start above the package: each such path, with the folder that it means. */
  linksOf?(modules: Module[], origin: PackageOrigin): Record<string, string>;
  /** How to load those that the load path will not find, once the package is in `folder`. */
  loadWarning?(modules: Module[], folder: string): string | undefined;
}

/** Where an installed package came from. */
export interface PackageOrigin {
  url: string | null;
  /** The tags or the branch that its files go by. */
  refs: string[];
  /** Its folder in the repository. */
  directory?: string;
  manifest: string | null;
}

export function badModule(path: string, error: ParseError): Fault {
  return faultIn(path, error, 'bad-module', `Correct ${path} and tag a new release.`);
}

export function faultsOf(files: (SourceFile & ParsedFile)[]): Fault[] {
  return files.flatMap(({ path, mistake }) => (mistake ? [badModule(path, mistake)] : []));
}

/** A file that was refused, as one that is too large is, may have held anything. */
export function unitsOf(files: (SourceFile & ParsedFile)[]): LocatedUnit[] {
  const unread: ModuleUnit = { exports: [], imports: [], incomplete: true };
  return files.flatMap(({ path, units, mistake }) =>
    (mistake ? [unread] : units).map((unit) => ({ ...unit, path })),
  );
}

export const distinct = (names: string[]) => [...new Set(names)];
