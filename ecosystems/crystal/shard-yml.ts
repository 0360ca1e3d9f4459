import type { ManifestFormat } from '../contract.js';
import { constrained, forDevelopment, type Requirement } from '../shared/manifest.js';
import { readYaml, type Mapping } from '../shared/mapping.js';
import { exactRef } from '../shared/ranges/bounds.js';
import { shardsRange } from './ranges.js';

const HOSTS = {
  github: 'github.com',
  gitlab: 'gitlab.com',
  bitbucket: 'bitbucket.org',
  codeberg: 'codeberg.org',
};

function urlOf(details: Mapping): string | undefined {
  for (const [key, host] of Object.entries(HOSTS)) {
    const path = details.text(key);
    if (path) return `https://${host}/${path}`;
  }
  return details.text('git');
}

function requirement(name: string, details: Mapping): Requirement {
  const version = details.constraint('version');
  const ref = details.text('tag') ?? details.text('commit') ?? details.text('branch');
  return {
    ...(version ? constrained(name, version, shardsRange) : constrained(name, ref, exactRef)),
    url: urlOf(details),
    ref,
  };
}

export const shardYml: ManifestFormat = {
  file: 'shard.yml',
  declaresName: true,
  read(text) {
    const yaml = readYaml(text);
    const section = (key: string) => {
      const entries = yaml.inner(key);
      return entries.keys.map((name) => requirement(name, entries.inner(name)));
    };
    return {
      name: yaml.text('name'),
      version: yaml.text('version'),
      versionLine: () => yaml.line('version'),
      description: yaml.text('description'),
      license: yaml.text('license'),
      authors: yaml.texts('authors'),
      homepage: yaml.text('homepage'),
      dependencies: [
        ...section('dependencies'),
        ...section('development_dependencies').map(forDevelopment),
      ],
    };
  },
};
