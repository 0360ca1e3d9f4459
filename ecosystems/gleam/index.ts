import type { Ecosystem, ManifestFormat } from '../contract.js';
import {
  constrained,
  forDevelopment,
  languageItself,
  type Requirement,
} from '../shared/manifest.js';
import { isMapping, type Mapping } from '../shared/mapping.js';
import { exactRef } from '../shared/ranges/bounds.js';
import { hexRange } from '../shared/ranges/hex.js';
import { readToml } from '../shared/toml.js';

function requirement(table: Mapping, name: string): Requirement {
  if (!isMapping(table.get(name))) return constrained(name, table.constraint(name), hexRange);
  const details = table.inner(name);
  const [url, ref, path] = ['git', 'ref', 'path'].map((key) => details.text(key));
  if (url) return { ...constrained(name, ref, exactRef), url, ref };
  if (path) return { name, range: null, declared: path };
  return constrained(name, details.constraint('version'), hexRange);
}

const gleamToml: ManifestFormat = {
  file: 'gleam.toml',
  declaresName: true,
  read(text) {
    const toml = readToml(text);
    const section = (key: string) => {
      const table = toml.inner(key);
      return table.keys.map((name) => requirement(table, name));
    };
    return {
      name: toml.text('name'),
      version: toml.text('version'),
      versionLine: () => toml.line('version'),
      description: toml.text('description'),
      license: toml.texts('licences', 'licenses').join(', '),
      dependencies: [
        ...languageItself('gleam', toml.text('gleam'), hexRange),
        ...section('dependencies'),
        ...['dev-dependencies', 'dev_dependencies'].flatMap(section).map(forDevelopment),
      ],
    };
  },
};

export const gleam: Ecosystem = {
  id: 'gleam',
  title: 'Gleam',
  readerVersion: 2,
  manifests: [gleamToml],
};
