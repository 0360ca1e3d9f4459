// Gambit's hosted modules: the rules are those of lib/_module.scm in its source.
import type { Module } from '../../registry/interface.js';
import type { Package, Release } from '../../registry/schema.js';
import { repositoryAddress } from '../../registry/urls.js';
import type { InstallInstruction } from '../contract.js';

const PATH_PART = /^[\w-]+$/;
const REF = /^[\w-]+(\.[\w-]+)*$/;
const BUILT_IN_OR_HOSTED = /^(scheme\/|srfi\/|gambit(\/|$)|_|\.|[\w-]+(\.[\w-]+)+\/)/;

/** What follows the repository in a module's hosted name; null if Gambit would not find it. */
function hostedParts({ name, path }: Module, repository: string): string[] | null {
  const parts = path.replace(/\.\w+$/, '').split('/');
  if (parts.length === 1 && parts[0] === repository) return [];
  if (parts.length > 1 && parts.at(-1) === parts.at(-2)) parts.pop();
  const namedByPath = `/${name}`.endsWith(`/${parts.join('/')}`);
  return namedByPath && parts.every((part) => PATH_PART.test(part)) ? parts : null;
}

/** Gambit fetches a library by its hosted name, if the file is where that name says. */
export function gambitImport(pkg: Package, release: Release, modules: Module[]): string | null {
  const { host, path } = repositoryAddress(pkg.repository?.url ?? '');
  const hosted = /^[a-z][\w-]*(\.[\w-]+)+$/.test(host) && path.length === 2;
  if (!hosted || !path.every((part) => PATH_PART.test(part))) return null;
  if (!release.tag || !REF.test(release.tag) || release.movedTo) return null;
  // Beside another system's manifest, a .scm file is in that system's dialect.
  const ownDialect = release.manifest === null || /^package\.ya?ml$/.test(release.manifest);
  const own = new Set(ownDialect ? modules.map(({ name }) => name) : []);
  const [parts] = modules
    .filter((module) => (ownDialect ? /\.(sld|scm)$/ : /\.sld$/).test(module.path))
    .filter(({ imports }) =>
      imports.every((name) => BUILT_IN_OR_HOSTED.test(name) || own.has(name)),
    )
    .map((module) => hostedParts(module, path[1] ?? ''))
    .filter((found) => found !== null)
    .sort((a, b) => a.length - b.length);
  if (!parts) return null;
  return `(import (${[[host, ...path].join('/'), ...parts, `@${release.tag}`].join(' ')}))`;
}

export function gambitInstructions(
  pkg: Package,
  release: Release,
  modules: Module[],
): InstallInstruction[] {
  const text = gambitImport(pkg, release, modules);
  return text ? [{ heading: 'Or import in Gambit', text, label: 'the import line' }] : [];
}
