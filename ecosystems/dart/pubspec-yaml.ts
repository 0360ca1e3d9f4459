import type { ManifestFormat } from '../contract.js';
import {
  constrained,
  forDevelopment,
  languageItself,
  type Requirement,
} from '../shared/manifest.js';
import { isMapping, readYaml, type Mapping } from '../shared/mapping.js';
import { exactRef } from '../shared/ranges/bounds.js';
import { pubRange } from './versions.js';

function requirement(table: Mapping, name: string): Requirement {
  if (!isMapping(table.get(name))) return constrained(name, table.constraint(name), pubRange);
  const details = table.inner(name);
  const git = isMapping(details.get('git')) ? details.inner('git') : undefined;
  const [version, path, ref] = [
    details.constraint('version'),
    details.text('path'),
    git?.text('ref'),
  ];
  if (path && !version) return { name, range: null, declared: path };
  return {
    ...(version ? constrained(name, version, pubRange) : constrained(name, ref, exactRef)),
    url: git?.text('url') ?? details.text('git'),
    ref,
    platform: details.text('sdk') !== undefined,
  };
}

export const pubspecYaml: ManifestFormat = {
  file: 'pubspec.yaml',
  declaresName: true,
  read(text) {
    const yaml = readYaml(text);
    const section = (key: string) => {
      const table = yaml.inner(key);
      return table.keys.map((name) => requirement(table, name));
    };
    const [version, isPrivate] = [yaml.text('version'), yaml.text('publish_to') === 'none'];
    // Before pub had workspaces, Melos kept them.
    const usesMelos = yaml.inner('dev_dependencies').keys.includes('melos');
    const hasMembers = yaml.texts('workspace').length > 0 || usesMelos;
    return {
      name: yaml.text('name'),
      version,
      versionLine: () => yaml.line('version'),
      description: yaml.text('description'),
      keywords: yaml.texts('topics'),
      authors: yaml.texts('authors', 'author'),
      homepage: yaml.text('homepage'),
      dependencies: [
        ...languageItself('dart', yaml.inner('environment').text('sdk'), pubRange),
        ...section('dependencies'),
        ...section('dev_dependencies').map(forDevelopment),
      ],
      isPrivate,
      hasMembers,
      isWorkspaceOnly: hasMembers && (isPrivate || !version),
    };
  },
};
