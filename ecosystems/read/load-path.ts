import { parseInterface } from '../../registry/interface.js';
import type { PackageOrigin } from '../shared/modules/search.js';
import { moduleSystemOf } from './formats.js';
import type { PackageReading } from './read-package.js';

/** What a package adds to the load path. In both, `''` is its own folder. */
export interface PackageLoadPath {
  roots: string[];
  /** Symbolic links for a folder of their own on the load path, each with the folder it leads to. */
  links: Record<string, string>;
}

export async function loadPathOf(
  { contents: { manifest }, interfaceText }: PackageReading,
  origin: Omit<PackageOrigin, 'manifest'> = { url: null, refs: [] },
): Promise<PackageLoadPath> {
  const system = interfaceText ? await moduleSystemOf(manifest) : undefined;
  const modules = parseInterface(interfaceText ?? '')?.modules ?? [];
  const roots = new Set(modules.flatMap((module) => system?.rootOf?.(module) ?? []));
  return {
    roots: roots.size > 0 ? [...roots].sort() : [''],
    links: system?.linksOf?.(modules, { ...origin, manifest }) ?? {},
  };
}

/** What its user should know of modules that those folders do not make loadable. */
export async function loadWarningOf({ contents, interfaceText }: PackageReading, folder: string) {
  const modules = parseInterface(interfaceText ?? '')?.modules ?? [];
  return (await moduleSystemOf(contents.manifest))?.loadWarning?.(modules, folder);
}
