import { constrained, type Requirement } from '../shared/manifest.js';
import { isMapping, type Mapping } from '../shared/mapping.js';
import { exactRef } from '../shared/ranges/bounds.js';
import { pythonItself, type PythonProject } from './project.js';
import { poetryRange } from './ranges.js';
import { mergeAlternatives } from './requirements.js';

function detailed(name: string, details: Mapping): Requirement {
  const version = details.constraint('version');
  const ref = details.text('tag') ?? details.text('rev') ?? details.text('branch');
  const place = details.text('path') ?? details.text('url');
  return {
    ...(version ? constrained(name, version, poetryRange) : constrained(name, ref, exactRef)),
    ...(place && !version && { range: null, declared: place }),
    ...(!details.text('subdirectory') && { url: details.text('git'), ref }),
    optional: details.get('optional') === true,
  };
}

function requirements(table: Mapping): Requirement[] {
  return table.keys
    .filter((name) => name !== 'python')
    .flatMap((name) => {
      const value = table.get(name);
      if (isMapping(value)) return detailed(name, table.inner(name));
      if (!Array.isArray(value)) return constrained(name, table.constraint(name), poetryRange);
      return mergeAlternatives(value.map((item, at) => detailed(name, table.item(name, at, item))));
    });
}

/** The table `[tool.poetry]`. */
export function readPoetry(poetry: Mapping): PythonProject {
  const [needs, groups] = [poetry.inner('dependencies'), poetry.inner('group')];
  const forDevelopers = groups.keys.map((name) => groups.inner(name).inner('dependencies'));
  return {
    name: poetry.text('name'),
    version: poetry.text('version'),
    versionLine: () => poetry.line('version'),
    description: poetry.text('description'),
    license: poetry.text('license'),
    keywords: poetry.texts('keywords'),
    authors: poetry.texts('authors'),
    homepage: poetry.text('homepage'),
    classifiers: poetry.texts('classifiers'),
    python: pythonItself(needs.text('python'), poetryRange),
    required: requirements(needs),
    development: [poetry.inner('dev-dependencies'), ...forDevelopers].flatMap(requirements),
  };
}
