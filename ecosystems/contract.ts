import type { Module } from '../registry/interface.js';
import type { Package, Release } from '../registry/schema.js';
import type { Entry } from '../registry/snapshot.js';
import type {
  ArchiveRules,
  NativeRegistry,
  ServedRelease,
  ToolCommands,
} from './native-registry.js';
import type { Manifest } from './shared/manifest.js';
import type { ModuleSystem } from './shared/modules/search.js';
import type { Workspace } from './shared/workspace.js';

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
  versions?: {
    /**
     * A version of its own notation, such as `2.0.0rc1`, spelt so that the index orders it as the
     * ecosystem does. Null leaves it to the index's grammar.
     */
    spell(written: string): string | null;
  };
  /** Gives one text for all the spellings of a package's name. It gets the name in lower case. */
  normalizeName?(name: string): string;
  /** Its tools install packages that need each other, so a cycle is no problem. */
  allowsCycles?: true;
  workspaces?: WorkspaceRules;
  /** Loads the reader of its modules, which most commands do not need. */
  modules?(): Promise<ModuleSystem>;
  /** Files with no manifest, or with only a `package.yml`, are searched for its modules. */
  isDefault?: true;
  /** How its own tools get a release, for the package's page. */
  install?(pkg: Package, release: Release, modules: Module[]): InstallInstruction[];
  archive?: ArchiveRules;
  /** The lines that lead the page of a served release. Null if they would not install it. */
  commands?(served: ServedRelease, registry: NativeRegistry): ToolCommands | null;
  /**
   * The files of the site from which its own tools install, by path. `registry` is given once the
   * site has a URL, and one of this ecosystem's releases is mirrored.
   */
  repository?(packages: Package[], registry?: NativeRegistry): [path: string, text: string][];
}

export interface ManifestFormat {
  /** The file's name in any letter case, or `*.ending`. */
  file: string;
  /** Subfolders to look in, where the package's own folder has no such file. */
  folders?: RegExp;
  /** A subfolder whose manifest, if it has one, is the package's at this version. */
  folderOfVersion?(version: string): string | undefined;
  /** The `file` of another ecosystem's format, right behind which this one ranks. */
  ranksAfter?: string;
  /** Orders several such files, the one that wins first. */
  compareFiles?(a: string, b: string): number;
  /** Whether the format names the package. If not, dependencies find it by its name in the index. */
  declaresName: boolean;
  /** In place of its ecosystem's. */
  modules?(): Promise<ModuleSystem>;
  /** A module is imported through its package's name, so two packages may share a module's. */
  namespacesModules?: true;
  /**
   * Null for a file that only shares the name. Throws `TextError` or `DatumError` for a broken one.
   * `stem` is the file's name without its ending. Each of the other `files` costs a request.
   */
  read(text: string, stem: string, files: PackageFiles): Manifest | null | Promise<Manifest | null>;
  /** Reads again a manifest that `inherits`, with its workspace at hand. */
  readInWorkspace?(text: string, workspace: Workspace): Promise<Manifest>;
  /** The package that provides a dependency which is no package's name. */
  findProvider?(name: string, lookup: ProviderLookup): string | null | undefined;
  /** The names that a dependency may be a list of, where the syntax cannot tell. */
  splitDependency?(name: string): string[];
}

/** The files in and under a manifest's folder. */
export interface PackageFiles {
  /** Empty if there is no such folder. The manifest's own is `''`. */
  list(folder: string): Promise<Entry[]>;
  /** Null if there is no such file. What `parse` throws is reported as that file's error. */
  read<T>(path: string, parse: (text: string) => T): Promise<T | null>;
}

export type { Workspace };

/** Where it differs from the usual, in which any folder with a manifest is a member. */
export interface WorkspaceRules {
  /** `root` is the manifest at the root of the repository, if that is this ecosystem's. */
  isMember?(directory: string, root: Manifest | undefined): boolean;
  /** A member's name, where its manifest declares none. */
  nameOf?(directory: string): string;
  /** A name such as `org.sea/tide` has a group, and is no URL. */
  hasGroups?: true;
  /** A tag with no label releases every member, whatever versions they declare. */
  sharesTags?: true;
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
