import type { ManifestFormat } from '../contract.js';
import { constrained, forDevelopment, type Requirement } from '../shared/manifest.js';
import { isMapping, type Mapping } from '../shared/mapping.js';
import { exactRef } from '../shared/ranges/bounds.js';
import { cargoRange } from '../shared/ranges/semver.js';
import { readToml } from '../shared/toml.js';

const inherits = (table: Mapping, key: string) =>
  isMapping(table.get(key)) && table.inner(key).get('workspace') === true;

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

export const cargoToml: ManifestFormat = {
  file: 'Cargo.toml',
  declaresName: true,
  read(text) {
    const toml = readToml(text);
    const [own, workspace] = [toml.inner('package'), toml.inner('workspace')];
    const holderOf = (key: string) => (inherits(own, key) ? workspace.inner('package') : own);
    const field = (key: string) => holderOf(key).text(key);
    const [targets, shared] = [toml.inner('target'), workspace.inner('dependencies')];
    const section = (key: string) =>
      [toml, ...targets.keys.map((target) => targets.inner(target))]
        .map((scope) => scope.inner(key))
        .flatMap((table) => table.keys.map((name) => requirement(table, name, shared)));
    return {
      name: field('name'),
      version: field('version'),
      versionLine: () => holderOf('version').line('version'),
      description: field('description'),
      license: field('license'),
      keywords: holderOf('keywords').texts('keywords'),
      authors: holderOf('authors').texts('authors'),
      homepage: field('homepage'),
      dependencies: [
        ...section('dependencies'),
        ...section('build-dependencies'),
        ...section('dev-dependencies').map(forDevelopment),
      ],
    };
  },
};
