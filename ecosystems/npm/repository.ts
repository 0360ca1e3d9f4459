// A client maps only scopes to registries. So each package is also served in a scope that belongs
// to the site, from which it is installed as an alias and the public registry stays in reach.
import { satisfies } from '../../registry/ranges.js';
import type { Release } from '../../registry/schema.js';
import { toJson } from '../../registry/text.js';
import type { NativeRegistry, ServedRelease, ToolCommands } from '../native-registry.js';
import { isMapping } from '../shared/mapping.js';
import { npmRange } from '../shared/ranges/semver.js';
import { findServed, latestServed, shellWord, withSiblings } from '../shared/registries/served.js';

export const DEPENDENCY_FIELDS = ['dependencies', 'optionalDependencies', 'peerDependencies'];

export interface NpmMetadata {
  /** Names and specs, under each of `DEPENDENCY_FIELDS`. */
  dependencies: Record<string, Record<string, string>>;
  /** The dependencies that were folders of its repository. */
  siblings: string[];
  /** The rest of its entry. */
  fields: Record<string, unknown>;
}

/** What `npm pack` calls it. */
export const tarballName = (name: string, version: string) =>
  `${name.replace('@', '').replace('/', '-')}-${version}.tgz`;

/** Yarn puts a `v` before the version. */
export const isTarballOf = (fileName: string, { declaredName = '', version }: Release) =>
  [version, `v${version}`].some((one) => fileName === tarballName(declaredName, one));

const scopeOf = (name: string) => /^@[^/]+/.exec(name)?.[0];

/** `@acme.github.io-registry`. With the whole host in it, it hides no public scope. */
function siteScope(url: string): string {
  const { hostname, pathname } = new URL(url);
  return `@${((hostname + pathname).toLowerCase().match(/[a-z\d][a-z\d.]*/g) ?? []).join('-')}`;
}

/** No name has a `~`, so no two share an alias. */
const aliasOf = (name: string, url: string) =>
  `${siteScope(url)}/${name.replace('@', '').replace('/', '~')}`;

/** One that is the organization's own is never left to a public namesake, even if it is not served. */
function dependenciesOf({ metadata, release }: ServedRelease, registry: NativeRegistry) {
  const { dependencies, siblings, fields } = metadata as NpmMetadata;
  const notes = isMapping(fields.peerDependenciesMeta) ? fields.peerDependenciesMeta : {};
  return Object.entries(dependencies).flatMap(([field, specs]) =>
    Object.entries(specs).map(([key, spec]) => {
      const [, name = key, wanted = spec] = /^npm:(@?[^@]+)@?(.*)$/.exec(spec) ?? [];
      const range = npmRange(wanted.replace(/^(?:latest)?$/, '*'));
      const provider = release.dependencies.find((one) => one.name === name)?.package ?? '';
      const isListed = registry.listed
        .get(provider)
        ?.versions.some(({ version }) => range && satisfies(version, range));
      const isOwn =
        siblings.includes(key) || isListed || (range && findServed(registry, { name, range }));
      const note = field === 'peerDependencies' ? notes[key] : undefined;
      const isOptional = field === 'optionalDependencies' || (isMapping(note) && note.optional);
      const isFromRegistry = !/[:/]/.test(wanted);
      return { field, key, spec, name, wanted, range, isOwn: !!isOwn, isOptional, isFromRegistry };
    }),
  );
}

/**
 * `name` is what the client asked for, so its scope is mapped and needs no aliases. Under the
 * package's own name, npm would save an alias as a plain range, which leads to the public registry.
 */
function versionEntry(served: ServedRelease, registry: NativeRegistry, name: string) {
  const scope = scopeOf(name);
  const { version, release, pkg, archives, metadata } = served;
  const sections: NpmMetadata['dependencies'] = {};
  for (const one of dependenciesOf(served, registry)) {
    const needsAlias = one.isOwn && !(scope && scope === scopeOf(one.name));
    const alias = `npm:${aliasOf(one.name, registry.url)}@${one.wanted || '*'}`;
    sections[one.field] = { ...sections[one.field], [one.key]: needsAlias ? alias : one.spec };
  }
  const [dist] = archives.map(({ path, sha1, sha512 }) => ({
    tarball: registry.url + path,
    shasum: sha1,
    integrity: `sha512-${Buffer.from(sha512, 'hex').toString('base64')}`,
  }));
  const deprecated = release.withdrawn
    ? 'This release is withdrawn.'
    : pkg.deprecated?.replace(/^$/, 'This package is deprecated.');
  return { name, version, ...(metadata as NpmMetadata).fields, ...sections, dist, deprecated };
}

function packument(name: string, releases: ServedRelease[], registry: NativeRegistry): string {
  // Clients avoid a withdrawn version by its being deprecated, which fails once all of them are.
  const listed = releases.filter(({ pkg, release }) => !release.withdrawn || !pkg.deprecated);
  const byVersion = (valueOf: (served: ServedRelease) => unknown) =>
    Object.fromEntries(listed.toReversed().map((served) => [served.version, valueOf(served)]));
  return toJson({
    // pnpm refuses a tarball that bears another name than this.
    name: releases[0]?.name,
    'dist-tags': { latest: latestServed(releases)?.version },
    // Yarn refuses a version with no time.
    time: byVersion(({ release }) => new Date(release.date ?? 0).toISOString()),
    versions: byVersion((served) => versionEntry(served, registry, name)),
  });
}

export function npmRepository(registry: NativeRegistry): [string, string][] {
  return [...registry.packages].flatMap(([name, releases]) => {
    // A name in the site's own scope could be another package's alias.
    const ownNames = scopeOf(name) === siteScope(registry.url) ? [] : [name];
    return [...ownNames, aliasOf(name, registry.url)].map((one): [string, string] => [
      `npm/${one}`,
      packument(one, releases, registry),
    ]);
  });
}

export function npmCommands(served: ServedRelease, registry: NativeRegistry): ToolCommands | null {
  const { url } = registry;
  const all = withSiblings(served, registry, (one) =>
    dependenciesOf(one, registry).filter(({ isOwn, isOptional }) => isOwn && !isOptional),
  );
  if (!all) return null;
  const needs = all.flatMap((one) => dependenciesOf(one, registry));
  const scope = scopeOf(served.name);
  // Mapping a scope hides the public packages in it.
  const hidesOne = needs.some(
    (one) => one.isFromRegistry && !one.isOwn && scopeOf(one.name) === scope,
  );
  const isPlain = scope !== undefined && scope !== siteScope(url) && !hidesOne;
  const usesAliases = !isPlain || needs.some(({ name, isOwn }) => isOwn && scopeOf(name) !== scope);
  const scopes = [...(isPlain ? [scope] : []), ...(usesAliases ? [siteScope(url)] : [])];
  const spec = isPlain ? served.name : `${served.name}@npm:${aliasOf(served.name, url)}`;
  return {
    tool: 'npm',
    setUp: scopes
      .map((one) => `npm config set --location=project ${shellWord(`${one}:registry=${url}npm/`)}`)
      .join('\n'),
    install: `npm install ${shellWord(spec)}`,
  };
}
