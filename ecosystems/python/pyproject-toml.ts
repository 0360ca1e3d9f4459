import { TextError } from '../../registry/errors.js';
import type { ManifestFormat, PackageFiles } from '../contract.js';
import { isMapping, type Mapping } from '../shared/mapping.js';
import { readToml } from '../shared/toml.js';
import { readPoetry } from './poetry.js';
import { completed, keywordsOf, manifestOf, pythonItself, type PythonProject } from './project.js';
import { parseRequirement, requirementLines, type PythonRequirements } from './requirements.js';
import { readSetupFiles, requirementFiles } from './setup-cfg.js';
import { versionFilesOf } from './version-files.js';

function listed(table: Mapping, key: string): PythonRequirements | undefined {
  const items = table.get(key);
  if (items === undefined) return undefined;
  const refuse = (cause: string) => new TextError(cause, table.line(key) ?? table.line() ?? 1);
  if (!Array.isArray(items)) throw refuse(`"${key}" must be a list, such as ["moon>=1.2"]`);
  // A table among them includes another group, which is read in its own right.
  const lines = items.filter((item) => !isMapping(item)).map((item) => String(item).trim());
  const wrong = lines.find((line) => /^[^-.{]/.test(line) && !parseRequirement(line));
  if (wrong) throw refuse(`"${wrong}" is no requirement; write one such as "moon>=1.2"`);
  return requirementLines(lines.join('\n'));
}

const allListed = (table: Mapping) =>
  table.keys.length > 0 ? table.keys.flatMap((key) => listed(table, key) ?? []) : undefined;

const ifAny = (texts: string[]) => (texts.length > 0 ? texts : undefined);

/** The table `[project]` of PEP 621. */
function readProject(project: Mapping): PythonProject {
  const urls = project.inner('urls');
  const homepage = urls.keys.find((key) => /^home[-_ ]?page$/i.test(key));
  const hasLicenseTable = isMapping(project.get('license'));
  return {
    name: project.text('name'),
    version: project.text('version'),
    versionLine: () => project.line('version'),
    description: project.text('description'),
    license: hasLicenseTable ? project.inner('license').text('text') : project.text('license'),
    keywords: ifAny(project.words('keywords')),
    authors: ifAny(project.texts('authors')),
    homepage: homepage && urls.text(homepage),
    classifiers: ifAny(project.texts('classifiers')),
    python: pythonItself(project.text('requires-python')),
    required: listed(project, 'dependencies'),
    extras: allListed(project.inner('optional-dependencies')),
  };
}

/** The table `[tool.flit.metadata]`, from before PEP 621. */
function readFlit(flit: Mapping): PythonProject {
  return {
    name: flit.text('dist-name') ?? flit.text('module'),
    license: flit.text('license'),
    keywords: keywordsOf(flit.texts('keywords')),
    authors: flit.texts('author'),
    homepage: flit.text('home-page'),
    classifiers: flit.texts('classifiers'),
    python: pythonItself(flit.text('requires-python')),
    required: listed(flit, 'requires'),
    extras: allListed(flit.inner('requires-extra')),
  };
}

/** Fills in the fields that `[project]` leaves to the build backend. */
async function withDynamic(project: Mapping, tool: Mapping, files: PackageFiles) {
  const own = readProject(project);
  if (tool.get('poetry')) return completed(own, readPoetry(tool.inner('poetry')));
  const dynamic = project.texts('dynamic');
  if (!dynamic.some((key) => /^(?:dependencies|description|license)$/.test(key))) return own;
  const paths = tool.inner('setuptools').inner('dynamic').inner('dependencies').texts('file');
  if (paths.length > 0) return { ...own, required: await requirementFiles(paths, files) };
  const whole = completed(own, await readSetupFiles(files));
  return dynamic.includes('dependencies')
    ? { ...whole, required: whole.required ?? [null] }
    : whole;
}

async function describe(toml: Mapping, files: PackageFiles): Promise<PythonProject | null> {
  const [project, tool] = [toml.inner('project'), toml.inner('tool')];
  // Some give [project] only the `requires-python` that their linter looks for.
  if (project.text('name')) return withDynamic(project, tool, files);
  if (tool.inner('poetry').text('name')) return readPoetry(tool.inner('poetry'));
  const flit = tool.inner('flit').inner('metadata');
  return flit.keys.length > 0 ? readFlit(flit) : null;
}

export const pyprojectToml: ManifestFormat = {
  file: 'pyproject.toml',
  declaresName: true,
  async read(text, _stem, files) {
    // A file of settings for tools is no manifest, even when it is empty or broken.
    if (!/(?:^|\[ ?)(?:project|tool\.(?:poetry|flit|uv))\b/m.test(text)) return null;
    const toml = readToml(text);
    const [poetry, uv] = [toml.inner('tool').inner('poetry'), toml.inner('tool').inner('uv')];
    const hasMembers = uv.inner('workspace').texts('members').length > 0;
    const project = await describe(toml, files);
    if (!project)
      return hasMembers ? { dependencies: [], hasMembers, isWorkspaceOnly: true } : null;
    const isPrivate = uv.get('package') === false || poetry.get('package-mode') === false;
    const development = [
      ...(project.development ?? []),
      ...(allListed(toml.inner('dependency-groups')) ?? []),
      ...(listed(uv, 'dev-dependencies') ?? []),
    ];
    // uv builds no project that names no build system.
    const isTooling = !toml.get('build-system');
    const isWorkspaceOnly = hasMembers && (isPrivate || isTooling);
    return manifestOf({
      ...project,
      versionFiles: versionFilesOf(toml),
      development,
      isPrivate,
      isTooling,
      hasMembers,
      isWorkspaceOnly,
    });
  },
};
