import type { Mapping } from '../shared/mapping.js';

/** The files that may hold `tide.about.__version__`. */
export function filesOfAttribute(attribute: string): string[] {
  const module = attribute.trim().split('.').slice(0, -1).join('/');
  return ['src/', ''].flatMap((root) => [`${root}${module}/__init__.py`, `${root}${module}.py`]);
}

/** Where each build backend is told to find a dynamic version. */
export function versionFilesOf(toml: Mapping): string[] {
  const project = toml.inner('project');
  if (!project.texts('dynamic').includes('version')) return [];
  const setting = (...path: string[]) => toml.textsAt('tool', ...path);
  const isFlit = toml.textsAt('build-system', 'build-backend')[0]?.startsWith('flit');
  const [module = project.text('name')?.replaceAll('-', '_')] = setting('flit', 'module', 'name');
  return [
    ...setting('hatch', 'version', 'path'),
    ...setting('pdm', 'version', 'path'),
    ...setting('setuptools', 'dynamic', 'version', 'file'),
    ...setting('setuptools', 'dynamic', 'version', 'attr').flatMap(filesOfAttribute),
    ...(isFlit && module ? filesOfAttribute(`${module}.__version__`) : []),
  ];
}
