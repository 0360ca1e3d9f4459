import type { ManifestFormat } from '../contract.js';
import {
  constrained,
  forDevelopment,
  type Manifest,
  type Requirement,
} from '../shared/manifest.js';
import { isMapping, type Mapping } from '../shared/mapping.js';
import { exactRef } from '../shared/ranges/bounds.js';
import { cargoRange } from '../shared/ranges/semver.js';
import { readToml } from '../shared/toml.js';

const isSet = (table: Mapping, key: string, flag: string) =>
  isMapping(table.get(key)) && table.inner(key).get(flag) === true;
const inherits = (table: Mapping, key: string) => isSet(table, key, 'workspace');

function isDeprecated(toml: Mapping): boolean {
  const badges = toml.get('badges');
  return (
    isMapping(badges) && isMapping(badges.maintenance) && badges.maintenance.status === 'deprecated'
  );
}

function requirement(table: Mapping, key: string, shared: Mapping): Requirement {
  if (inherits(table, key) && table !== shared) {
    if (shared.get(key) !== undefined) return requirement(shared, key, shared);
    return { name: key, range: null, declared: 'workspace' };
  }
  if (!isMapping(table.get(key))) return constrained(key, table.constraint(key), cargoRange);
  const details = table.inner(key);
  const name = details.text('package') ?? key;
  const version = details.constraint('version');
  const ref = details.text('tag') ?? details.text('rev') ?? details.text('branch');
  const path = details.text('path');
  if (path && !version) return { name, range: null, declared: path };
  return {
    ...(version ? constrained(name, version, cargoRange) : constrained(name, ref, exactRef)),
    url: details.text('git'),
    ref,
  };
}

/** `workspace` is the `[workspace]` table that the package belongs to, if that is at hand. */
function readCrate(toml: Mapping, workspace: Mapping): Manifest {
  const own = toml.inner('package');
  const holderOf = (key: string) => (inherits(own, key) ? workspace.inner('package') : own);
  const field = (key: string) => holderOf(key).text(key);
  const [targets, shared] = [toml.inner('target'), workspace.inner('dependencies')];
  const section = (key: string) =>
    [toml, ...targets.keys.map((target) => targets.inner(target))]
      .map((scope) => scope.inner(key))
      .flatMap((table) =>
        table.keys.map((name) => ({
          ...requirement(table, name, shared),
          optional: isSet(table, name, 'optional'),
        })),
      );
  const publish = holderOf('publish').get('publish');
  return {
    name: field('name'),
    version: field('version'),
    versionLine: () => holderOf('version').line('version'),
    description: field('description'),
    license: field('license'),
    keywords: holderOf('keywords').texts('keywords'),
    authors: holderOf('authors').texts('authors'),
    homepage: field('homepage'),
    deprecated: isDeprecated(toml) ? '' : undefined,
    dependencies: [
      ...section('dependencies'),
      ...section('build-dependencies'),
      ...section('dev-dependencies').map(forDevelopment),
    ],
    isPrivate: publish === false || (Array.isArray(publish) && publish.length === 0),
    hasMembers: isWorkspace(toml),
    isWorkspaceOnly: isWorkspace(toml) && toml.get('package') === undefined,
  };
}

const isWorkspace = (toml: Mapping) => toml.get('workspace') !== undefined;

// What may be inherited is in the Cargo Book, "Workspaces".
export const cargoToml: ManifestFormat = {
  file: 'Cargo.toml',
  declaresName: true,
  read(text) {
    const toml = readToml(text);
    const mayInherit = !isWorkspace(toml) && /\bworkspace["']?\s*=\s*true/.test(text);
    return { ...readCrate(toml, toml.inner('workspace')), inherits: mayInherit };
  },
  async readInWorkspace(text, workspace) {
    const toml = readToml(text);
    const root = (await workspace.readUpwards('Cargo.toml', readToml)).find(isWorkspace) ?? toml;
    // The lines of another file would mislead.
    const { versionLine, ...manifest } = readCrate(toml, root.inner('workspace'));
    return inherits(toml.inner('package'), 'version') ? manifest : { ...manifest, versionLine };
  },
};
