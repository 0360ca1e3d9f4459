import type { ManifestFormat, PackageFiles } from '../contract.js';
import {
  constrained,
  eitherLicense,
  forDevelopment,
  withPlatform,
  type Requirement,
} from '../shared/manifest.js';
import {
  DatumError,
  headOf,
  itemsOf,
  membersOf,
  pairsOf,
  restOf,
  stringOf,
  textOf,
  type Datum,
} from '../shared/sexp/datum.js';
import { constraintOf, expected, versionAt } from '../shared/sexp/fields.js';
import { readAll } from '../shared/sexp/read.js';
import { PLATFORM } from './deps-edn.js';
import { clojure, mapOf, withoutMeta } from './dialect.js';
import { mavenRange } from './versions.js';

const isComputed = (datum: Datum | undefined) => datum?.kind === 'list' || datum?.kind === 'opaque';

const findProject = (forms: Datum[]): Datum | undefined =>
  forms.find((form) => headOf(form) === 'defproject') ??
  forms.flatMap(itemsOf).find((form) => headOf(form) === 'defproject');

/** Gives the literal behind `~name`, where an earlier `(def name …)` has one. */
function resolver(forms: Datum[]) {
  const known = pairsOf(
    forms.flatMap((form) =>
      headOf(form) === 'def' && itemsOf(form).length === 3 ? restOf(form) : [],
    ),
  );
  return (written: Datum | undefined) => {
    const datum = withoutMeta(written);
    const value = headOf(datum) === '~' ? known.get(textOf(restOf(datum)[0]) ?? '') : undefined;
    return value?.kind === 'string' ? value : datum;
  };
}

/** Each library of `:managed-dependencies`, with its version. */
function managedIn(forms: Datum[]): [string, string][] {
  const literal = resolver(forms);
  const list = pairsOf(restOf(findProject(forms)).slice(2)).get('managed-dependencies');
  return membersOf(list).flatMap((form) => {
    const [lib, version] = membersOf(withoutMeta(form)).map(literal);
    return version?.kind === 'string' ? [[textOf(lib) ?? '', version.text]] : [];
  });
}

/** Its own, over those of the project that lein-parent's `:path` leads to. */
async function managedVersions(forms: Datum[], parent: Datum | undefined, files: PackageFiles) {
  const path = stringOf(mapOf(parent).get('path'));
  const inherited = path ? await files.read(path, (text) => managedIn(readAll(text, clojure))) : [];
  return new Map([...(inherited ?? []), ...managedIn(forms)]);
}

export const projectClj: ManifestFormat = {
  file: 'project.clj',
  declaresName: true,
  async read(text, _stem, files) {
    if (text.trim() === '') throw new DatumError('the file is empty', 0);
    if (!text.includes('defproject')) return null;
    const forms = readAll(text, clojure);
    const project = findProject(forms);
    if (!project) return null;
    const literal = resolver(forms);
    const [name, version, ...rest] = restOf(project).map((item) => literal(item) ?? item);
    if (!name || !version || version.kind === 'keyword') {
      throw expected('(defproject NAME "VERSION" …)', project);
    }
    const options = pairsOf(rest);
    const managed = await managedVersions(forms, options.get('parent-project'), files);
    const requirement = (form: Datum): Requirement[] => {
      const [lib, wanted, ...more] = membersOf(withoutMeta(form)).map((one) => literal(one) ?? one);
      if (isComputed(withoutMeta(form)) || isComputed(lib)) return [];
      const libName = textOf(lib);
      if (!libName) throw expected('a dependency such as [acme/moon "1.1"]', form);
      const isManaged = !wanted || wanted.kind === 'keyword' || textOf(wanted) === 'nil';
      const declared = isManaged ? managed.get(libName) : constraintOf(wanted);
      const need = declared
        ? constrained(libName, declared, mavenRange)
        : { name: libName, range: null, declared: '' };
      const flags = pairsOf(wanted?.kind === 'keyword' ? [wanted, ...more] : more);
      const scope = textOf(flags.get('scope'));
      if (scope === 'test') return [forDevelopment(need)];
      const isOptional = scope === 'provided' || textOf(flags.get('optional')) === 'true';
      return [isOptional ? { ...need, optional: true } : need];
    };
    const needs = (list: Datum | undefined) =>
      isComputed(literal(list)) ? [] : membersOf(literal(list)).flatMap(requirement);
    const profile = (key: string) =>
      needs(mapOf(mapOf(options.get('profiles')).get(key)).get('dependencies'));
    const listed = options.get('dependencies');
    const licenses = [options.get('license'), ...membersOf(options.get('licenses'))];
    return {
      name: textOf(name),
      ...versionAt(text, version.kind === 'string' ? version : undefined),
      description: stringOf(options.get('description')),
      license: eitherLicense(
        licenses.flatMap((one) => stringOf(one) ?? stringOf(mapOf(one).get('name')) ?? []),
      ),
      homepage: stringOf(options.get('url')),
      dependencies: withPlatform(
        [
          ...needs(listed),
          ...profile('provided').map((need) => ({ ...need, optional: true })),
          ...[...profile('dev'), ...profile('test'), ...needs(options.get('dev-dependencies'))].map(
            forDevelopment,
          ),
        ],
        PLATFORM,
      ),
      dependenciesUnknown:
        [listed, ...membersOf(listed).map(withoutMeta)].some(
          (one) => isComputed(one) || (one !== listed && isComputed(literal(membersOf(one)[0]))),
        ) ||
        // These plugins bring dependencies in from other files.
        options.has('lein-tools-deps/config') ||
        membersOf(mapOf(options.get('parent-project')).get('inherit')).some(
          (key) => textOf(key) === 'dependencies',
        ),
      sourceDirectories: options.has('source-paths')
        ? membersOf(options.get('source-paths')).flatMap((path) => stringOf(path) ?? [])
        : undefined,
      hasMembers: options.has('sub') || options.has('modules') || options.has('monolith'),
    };
  },
};
