// Gambit's hosted modules: the rules are those of lib/_module.scm in its source.
import { posix } from 'node:path';
import type { Module } from '../../registry/interface.js';
import type { Package, Release } from '../../registry/schema.js';
import { repositoryAddress } from '../../registry/urls.js';
import type { InstallInstruction } from '../contract.js';
import { hostedRequirement } from '../shared/hosted.js';
import type { PackageOrigin } from '../shared/modules/search.js';

const PATH_PART = /^[\w-]+$/;
const REF = /^[\w-]+(\.[\w-]+)*$/;
const BUILT_IN_OR_HOSTED = /^(scheme\/|srfi\/|gambit(\/|$)|_|\.|[\w-]+(\.[\w-]+)+\/)/;

/** `github.com/acme/tide`; null for a URL that Gambit cannot name. */
function hostedName(url: string): string | null {
  const { host, path } = repositoryAddress(url);
  const isHosted = /^[a-z][\w-]*(\.[\w-]+)+$/.test(host) && path.length === 2;
  return isHosted && path.every((part) => PATH_PART.test(part)) ? [host, ...path].join('/') : null;
}

/** Beside another system's manifest, a .scm file is in that system's dialect. */
const isOwnDialect = (manifest: string | null) =>
  manifest === null || /^package\.ya?ml$/.test(manifest);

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
  const repository = hostedName(pkg.repository?.url ?? '');
  if (!repository || !release.tag || !REF.test(release.tag) || release.movedTo) return null;
  const ownDialect = isOwnDialect(release.manifest);
  const own = new Set(ownDialect ? modules.map(({ name }) => name) : []);
  const [parts] = modules
    .filter((module) => (ownDialect ? /\.(sld|scm)$/ : /\.sld$/).test(module.path))
    .filter(({ imports }) =>
      imports.every((name) => BUILT_IN_OR_HOSTED.test(name) || own.has(name)),
    )
    .map((module) => hostedParts(module, posix.basename(repository)))
    .filter((found) => found !== null)
    .sort((a, b) => a.length - b.length);
  if (!parts) return null;
  return `(import (${[repository, ...parts, `@${release.tag}`].join(' ')}))`;
}

export function gambitInstructions(
  pkg: Package,
  release: Release,
  modules: Module[],
): InstallInstruction[] {
  const text = gambitImport(pkg, release, modules);
  return text ? [{ heading: 'Or import in Gambit', text, label: 'the import line' }] : [];
}

/** Gambit looks for a repository's files in `host/owner/name/@ref`, and with no version in `@`. */
export function gambitLinks(modules: Module[], origin: PackageOrigin): Record<string, string> {
  const { url, refs, directory = '', manifest } = origin;
  if (!isOwnDialect(manifest) && !modules.some(({ path }) => path.endsWith('.sld'))) return {};
  // A fork, a renamed repository or a linked folder is also imported by the name that it declares.
  const declared = modules.flatMap(({ name }) => hostedRequirement(name)?.name ?? []);
  const repositories = [url ?? '', ...declared].flatMap((one) => hostedName(one) ?? []);
  const versions = ['', ...refs.filter((ref) => REF.test(ref))];
  return Object.fromEntries(
    repositories.flatMap((repository) =>
      versions.map((ref) => [posix.join(repository, `@${ref}`, directory), '']),
    ),
  );
}
