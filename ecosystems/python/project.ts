import { languageItself, type Manifest, type Requirement } from '../shared/manifest.js';
import { pythonRange } from './ranges.js';
import { normalizeName, type PythonRequirements } from './requirements.js';

/** What Python's three files can each say. One that does not speak of a field leaves it undefined. */
export interface PythonProject extends Omit<Manifest, 'dependencies'> {
  classifiers?: string[];
  python?: Requirement;
  required?: PythonRequirements;
  extras?: PythonRequirements;
  development?: PythonRequirements;
}

export const pythonItself = (declared: string | undefined, translate = pythonRange) =>
  languageItself('python', declared, translate)[0];

/** The first, with what it leaves out taken from the second. A version stays with its own file. */
export function completed(project: PythonProject, other: PythonProject | null): PythonProject {
  const given = Object.entries(project).filter(([, value]) => value !== undefined);
  return { ...other, version: undefined, ...Object.fromEntries(given) };
}

/** `Mozilla Public License 2.0 (MPL 2.0)` gives its short name, and `MIT License` itself. */
function licensesAmong(classifiers: string[]): string[] {
  return classifiers
    .filter((one) => one.startsWith('License ::') && !one.endsWith('OSI Approved'))
    .map((one) => one.slice(one.lastIndexOf('::') + 2).trim())
    .map((name) => /\(([^()]+)\)$/.exec(name)?.[1] ?? name);
}

export function manifestOf(project: PythonProject): Manifest {
  const {
    classifiers = [],
    python,
    required = [],
    extras = [],
    development = [],
    ...rest
  } = project;
  // An extra may ask for other extras of its own package.
  const others = (requirements: PythonRequirements, marks: Partial<Requirement>) =>
    requirements.flatMap((one) =>
      one && normalizeName(one.name) !== normalizeName(rest.name ?? '') ? { ...one, ...marks } : [],
    );
  // Some put the licence's whole text where its name belongs.
  const isNamed = rest.license && !rest.license.trim().includes('\n');
  return {
    ...rest,
    license: isNamed ? rest.license : licensesAmong(classifiers).join(', '),
    isPrivate: rest.isPrivate === true || classifiers.some((one) => one.startsWith('Private ::')),
    dependencies: [
      ...(python ? [python] : []),
      ...others(required, {}),
      ...others(extras, { optional: true }),
      ...others(development, { dev: true }),
    ],
    dependenciesUnknown: required.includes(null),
  };
}

/** Keywords are a list, or one text with commas or else spaces. */
export function keywordsOf(texts: string[]): string[] | undefined {
  const [only, ...others] = texts;
  if (only === undefined || others.length > 0) return only === undefined ? undefined : texts;
  return only.split(/[,\n]/.test(only) ? /[,\n]/ : ' ');
}
