import type { InstallPlaceholder } from '../../registry/config.js';
import type { Module } from '../../registry/interface.js';
import { latestRelease } from '../../registry/lookup.js';
import type { Package, Release } from '../../registry/schema.js';
import { repositoryAddress } from '../../registry/urls.js';
import type { Catalogue } from './catalogue.js';

/** The line is pasted into a shell, so a package's text must not be able to add a command to it. */
function inert(text: string): string {
  return text.replace(/[^\w@%+=:,./~-]+/g, (unsafe) =>
    Buffer.from(unsafe).toString('hex').replace(/../g, '%$&'),
  );
}

/** The operator's snippet with its `{placeholders}` filled, or else Tagshelf's own command. */
function installLine({ config, url }: Catalogue, pkg: Package, release: Release): string {
  const filled: Record<InstallPlaceholder, string> = {
    name: pkg.name,
    version: release.version,
    tag: inert(release.tag ?? release.version),
    repository: inert(pkg.repository?.url ?? ''),
    url: url ?? '',
  };
  const values = new Map(Object.entries(filled));
  const pinned = release.prerelease ? '@{version}' : '';
  return (config.install ?? `tagshelf install {name}${pinned}`).replace(
    /\{(\w+)\}/g,
    (whole, key: string) => values.get(key) ?? whole,
  );
}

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

export interface InstallLines {
  line: string;
  /** For a project that does not know this registry yet. */
  withSource: string | null;
  gambit: string | null;
}

/** Null when there is nothing to install. */
export function installLines(
  catalogue: Catalogue,
  pkg: Package,
  modules: Module[],
): InstallLines | null {
  const release = latestRelease(pkg);
  if (!release || pkg.status === 'missing') return null;
  const { config, url } = catalogue;
  const line = installLine(catalogue, pkg, release);
  return {
    line,
    withSource:
      url && config.install === undefined ? `${line} --source index:${url}index.json` : null,
    gambit: gambitImport(pkg, release, modules),
  };
}
