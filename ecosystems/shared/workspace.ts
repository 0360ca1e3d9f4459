/** The repository around a manifest, at the same commit. */
export interface Workspace {
  /** The files of this name in the manifest's folder and those above it, nearest first. */
  readUpwards<T>(fileName: string, parse: (text: string) => T): Promise<T[]>;
  /** The version that the package of this declared name has here. */
  versionOf(name: string): Promise<string | undefined>;
}
