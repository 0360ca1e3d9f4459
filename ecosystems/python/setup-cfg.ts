import { posix } from 'node:path';
import { TextError } from '../../registry/errors.js';
import { getOrMake } from '../../registry/maps.js';
import type { ManifestFormat, PackageFiles } from '../contract.js';
import { completed, keywordsOf, manifestOf, pythonItself, type PythonProject } from './project.js';
import { requirementLines, type PythonRequirements } from './requirements.js';
import { readSetupPy } from './setup-py.js';
import { filesOfAttribute } from './version-files.js';

type Section = Map<string, { value: string; line: number }>;

const MAX_REQUIREMENT_FILES = 5;

/** The INI of Python's configparser, in which a value goes on over the lines indented under it. */
function readIni(text: string): Map<string, Section> {
  const sections = new Map<string, Section>();
  let section: Section | undefined;
  let open: { entry: { value: string }; indent: number } | undefined;
  for (const [at, written] of text.split('\n').entries()) {
    const line = written.trim();
    const indent = written.length - written.trimStart().length;
    if (line === '' || /^[#;]/.test(line)) continue;
    if (open && indent > open.indent) {
      open.entry.value += `\n${line}`;
      continue;
    }
    const header = /^\[(.+)\]/.exec(line)?.[1];
    const split = line.search(/[=:]/);
    if (header) {
      section = getOrMake(sections, header, (): Section => new Map());
      open = undefined;
    } else if (section && split > 0) {
      const entry = { value: line.slice(split + 1).trim(), line: at + 1 };
      section.set(line.slice(0, split).trim().toLowerCase().replaceAll('-', '_'), entry);
      open = { entry, indent };
    } else {
      throw new TextError('expected "[section]" or "key = value"; indent a value\'s lines', at + 1);
    }
  }
  return sections;
}

/** The requirements in files that a manifest names. */
export async function requirementFiles(
  paths: string[],
  files: PackageFiles,
): Promise<PythonRequirements> {
  if (paths.length > MAX_REQUIREMENT_FILES) return [null];
  const read = (path: string) => files.read(posix.normalize(path.trim()), requirementLines);
  return (await Promise.all(paths.map(read))).flat();
}

/** Null where the file only holds settings for tools. */
async function readSetupCfg(text: string, files: PackageFiles): Promise<PythonProject | null> {
  if (!/^\s?\[(?:metadata|options)\]/m.test(text)) return null;
  const sections = readIni(text);
  const [metadata, options] = [sections.get('metadata'), sections.get('options')];
  const field = (...keys: string[]) => {
    const value = keys.map((key) => metadata?.get(key)?.value.trim()).find(Boolean);
    return /^(?:attr|file):/.test(value ?? '') ? undefined : value;
  };
  const name = field('name');
  if (name && /["'#;]/.test(name)) {
    const cause = 'quotes and comments after a value are a part of it here; remove them';
    throw new TextError(cause, metadata?.get('name')?.line ?? 1);
  }
  const requirements = async (value: string | undefined) => {
    if (value?.startsWith('file:')) return requirementFiles(value.slice(5).split(','), files);
    // On one line, a semicolon separates requirements unless a marker follows.
    return value === undefined ? value : requirementLines(value.replace(/;(?![^;\n]*["'])/g, '\n'));
  };
  const extras = [...(sections.get('options.extras_require')?.values() ?? [])];
  const [author, keywords] = [field('author'), field('keywords')];
  const [, source, place = ''] =
    /^(attr|file):(.*)/.exec(metadata?.get('version')?.value ?? '') ?? [];
  const required = await requirements(options?.get('install_requires')?.value);
  return {
    name,
    version: field('version'),
    versionLine: () => metadata?.get('version')?.line,
    versionFiles: source === 'attr' ? filesOfAttribute(place) : source ? [place.trim()] : undefined,
    description: field('description', 'summary'),
    license: field('license_expression', 'license'),
    keywords: keywordsOf(keywords ? [keywords] : []),
    authors: author ? [author] : undefined,
    homepage: field('url', 'home_page'),
    classifiers: field('classifiers', 'classifier')?.split('\n'),
    python: pythonItself((options ?? metadata)?.get('python_requires')?.value.trim()),
    // OpenStack's pbr, whose key `summary` is, takes them from a file that it does not name.
    required:
      required ?? (field('summary') ? ((await pbrRequirements(files)) ?? undefined) : undefined),
    extras: extras[0] && extras.flatMap(({ value }) => requirementLines(value)),
    development: await requirements(options?.get('tests_require')?.value),
  };
}

const pbrRequirements = (files: PackageFiles) => files.read('requirements.txt', requirementLines);

/** With setup.py, in which setuptools looks too. */
async function withSetupPy(project: PythonProject | null, files: PackageFiles) {
  const script = await files.read('setup.py', readSetupPy);
  if (!project || !script) return project ?? script;
  // The script's arguments win, unless they are computed.
  const isKnown = script.required && !script.required.includes(null);
  const required = isKnown ? script.required : (project.required ?? script.required);
  return { ...completed(project, script), required };
}

/** What setup.cfg and setup.py say together. */
export async function readSetupFiles(files: PackageFiles): Promise<PythonProject | null> {
  const text = await files.read('setup.cfg', (all) => {
    readIni(all);
    return all;
  });
  return withSetupPy(text === null ? null : await readSetupCfg(text, files), files);
}

export const setupCfg: ManifestFormat = {
  file: 'setup.cfg',
  declaresName: true,
  async read(text, _stem, files) {
    const own = await readSetupCfg(text, files);
    // Beside a full setup.py, [metadata] often only names the licence's file.
    const project = (own?.name ?? own?.required) ? await withSetupPy(own, files) : null;
    return project && manifestOf(project);
  },
};
