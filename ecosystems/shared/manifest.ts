import type { Dependency } from '../../registry/schema.js';

/** A dependency before it is linked. */
export type Requirement = Omit<Dependency, 'package' | 'implied'>;

/** What a manifest says, as it says it: `tidyManifest` cleans it for the index. */
export interface Manifest {
  name?: string;
  version?: string;
  /** Asked for only when the version is wrong. */
  versionLine?: () => number | undefined;
  description?: string;
  license?: string;
  keywords?: string[];
  authors?: string[];
  homepage?: string;
  dependencies: Requirement[];
  defaultModule?: string;
  sourceDirectory?: string;
}

export type ModuleSystem = 'scheme' | 'black-hole' | 'oftlisp';

export interface ManifestFormat {
  /** The file's name in any letter case, or `*.ending`. */
  file: string;
  /** Whether the format names the package. If not, dependencies find it by its name in the index. */
  declaresName: boolean;
  /** How to search for the package's modules; null not to. */
  modules: ModuleSystem | null;
  /**
   * Null for a file that only shares the name. Throws `TextError` or `DatumError` for a broken one.
   * `stem` is the file's name less its ending.
   */
  read(text: string, stem: string): Manifest | null;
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

/** Several licences, of which the user may choose. */
export const eitherLicense = (licenses: string[]) => licenses.join(' OR ');
