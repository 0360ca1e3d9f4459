import { parseInterface } from '../../registry/interface.js';
import { moduleSystemOf } from './formats.js';
import type { PackageReading } from './read-package.js';

/** The folders of a package that belong on the load path; `''` is its own. */
export function rootsOf({ contents, interfaceText }: PackageReading): string[] {
  const system = moduleSystemOf(contents.manifest);
  const modules = parseInterface(interfaceText ?? '')?.modules ?? [];
  const roots = new Set(modules.flatMap((module) => system?.rootOf?.(module) ?? []));
  return roots.size > 0 ? [...roots].sort() : [''];
}

/** What its user should know of modules that those folders do not make loadable. */
export function loadWarningOf({ contents, interfaceText }: PackageReading, folder: string) {
  const modules = parseInterface(interfaceText ?? '')?.modules ?? [];
  return moduleSystemOf(contents.manifest)?.loadWarning?.(modules, folder);
}
