import type { Dependency } from '../../registry/schema.js';

/** Whose files are being read. */
export interface PackageIdentity {
  packageName: string;
  /** With its prefix; the package's name where there is no repository. */
  repositoryName: string;
  /** Null for an archive, or a folder with no remote. */
  repositoryUrl: string | null;
  /** Its folder in the repository, if that is not the root. */
  directory?: string;
  /** The folders of the repository's other packages. */
  siblings?: string[];
  /** The tag's version, to hold the manifest against; null for a default branch or working tree. */
  version: string | null;
}

/** A dependency before it is linked. */
export type Requirement = Omit<Dependency, 'package' | 'implied'>;

/** What a manifest says, as it says it: `tidy.ts` cleans it for the index. */
export interface Manifest {
  name?: string;
  version?: string;
  /** Asked for only when the version is wrong. */
  versionLine?: () => number | undefined;
  /** The files from which it takes a version that it does not give itself. */
  versionFiles?: string[];
  description?: string;
  license?: string;
  keywords?: string[];
  authors?: string[];
  homepage?: string;
  /** Why not to use it any more; empty if it gives no reason. */
  deprecated?: string;
  /** What it holds that looks meant for Tagshelf but is not read, each as `LINE: sentence`. */
  ignored?: string[];
  dependencies: Requirement[];
  /** It may need more than `dependencies`, since they are computed or not read. */
  dependenciesUnknown?: boolean;
  defaultModule?: string;
  /** What the names of its modules start with, where their paths give the rest. */
  modulePrefix?: string;
  sourceDirectories?: string[];
  /** Marked as not to be published. */
  isPrivate?: boolean;
  /** Looks as if it only lists the tools that its authors use. */
  isTooling?: boolean;
  /** Names other packages in folders of this repository. */
  hasMembers?: boolean;
  /** Only groups those, and is no package itself. */
  isWorkspaceOnly?: boolean;
  /** Takes some of its fields from its workspace. */
  inherits?: boolean;
}

export function unconstrained(name: string): Requirement {
  return { name, range: '*', declared: '' };
}

export function constrained(
  name: string,
  declared: string | undefined,
  translate: (declared: string) => string | null,
): Requirement {
  return declared ? { name, range: translate(declared), declared } : unconstrained(name);
}

export const forDevelopment = (requirement: Requirement) => ({ ...requirement, dev: true });

/** Marks the requirements that name the language itself. */
export function withPlatform(requirements: Requirement[], names: RegExp): Requirement[] {
  return requirements.map((one) => (names.test(one.name) ? { ...one, platform: true } : one));
}

/** For a field that holds either the reason or a plain yes or no. */
export function deprecationIn(value: unknown): string | undefined {
  if (value === true) return '';
  if (typeof value !== 'string' || /^(?:false|no|)$/i.test(value.trim())) return undefined;
  return /^(?:true|yes)$/i.test(value) ? '' : value;
}

/** Several licences, of which the user may choose. */
export const eitherLicense = (licenses: string[]) => licenses.join(' OR ');

/** What a manifest asks of its language's version, if anything. */
export function languageItself(
  name: string,
  declared: string | undefined,
  translate: (declared: string) => string | null,
): Requirement[] {
  return declared ? [{ ...constrained(name, declared, translate), platform: true }] : [];
}

/** For a format that is recognised, but whose dependencies are not read. */
export const NOT_READ: Manifest = { dependencies: [], dependenciesUnknown: true };
