import type { ManifestFormat } from '../contract.js';
import {
  constrained,
  forDevelopment,
  withPlatform,
  type Manifest,
  type Requirement,
} from '../shared/manifest.js';
import { exactRef } from '../shared/ranges/bounds.js';
import {
  DatumError,
  headOf,
  membersOf,
  restOf,
  stringOf,
  textOf,
  unquoted,
  type Datum,
} from '../shared/sexp/datum.js';
import { expected } from '../shared/sexp/fields.js';
import { readAll, readFirst } from '../shared/sexp/read.js';
import { clojure, mapOf } from './dialect.js';
import { mavenRange } from './versions.js';

export const PLATFORM = /^org\.clojure\/clojure(?:script)?$/;

// https://clojure.org/reference/deps_edn#deps_git
const HOSTS: Record<string, string> = {
  github: 'github.com',
  gitlab: 'gitlab.com',
  bitbucket: 'bitbucket.org',
};

function impliedUrl(lib: string): string | undefined {
  const [, host = '', path] =
    /^(?:io|com|org)\.(github|gitlab|bitbucket)\.(.+\/.+)$/.exec(lib) ?? [];
  return path && `https://${HOSTS[host] ?? host}/${path}`;
}

function requirement([name, coordinates]: [string, Datum]): Requirement {
  const fields = mapOf(coordinates);
  const text = (key: string) => stringOf(fields.get(key));
  if (coordinates.kind !== 'map' && textOf(coordinates) !== 'nil') {
    throw expected('a coordinate such as {:mvn/version "1.1"}', coordinates);
  }
  const folder = text('local/root');
  if (folder !== undefined) return { name, range: null, declared: folder };
  const ref = text('git/tag') ?? text('tag') ?? text('git/sha') ?? text('sha');
  if (ref === undefined) return constrained(name, text('mvn/version'), mavenRange);
  return { ...constrained(name, ref, exactRef), url: text('git/url') ?? impliedUrl(name), ref };
}

/** The `[:key …]` at a path in the vectors from which tools.build writes a pom.xml. */
function elementsAt(data: Datum[], [key, ...path]: string[]): Datum[] {
  const found = data.flatMap((datum): Datum[] => {
    const [head, ...children] = membersOf(datum);
    const isWanted = datum.kind === 'vector' && head?.kind === 'keyword' && head.text === key;
    return isWanted ? children : elementsAt(membersOf(datum), [key ?? '']);
  });
  return path.length > 0 ? elementsAt(found, path) : found;
}

/** deps.edn names nothing. By convention, build.clj has `(def lib 'acme/tide)` and the rest. */
function readBuildScript(text: string): Partial<Manifest> {
  let forms: Datum[];
  try {
    forms = readAll(text, clojure);
  } catch {
    // It is a program, and no part of what is installed.
    return {};
  }
  const lib = forms.find((form) => headOf(form) === 'def' && textOf(restOf(form)[0]) === 'lib');
  const value = restOf(lib).at(-1);
  const element = (...path: string[]) => stringOf(elementsAt(forms, path)[0]);
  return {
    name: headOf(value) === 'quote' && value ? textOf(unquoted(value)) : undefined,
    description: element('description'),
    license: element('license', 'name'),
  };
}

export const depsEdn: ManifestFormat = {
  file: 'deps.edn',
  declaresName: false,
  async read(text, _stem, files) {
    const form = readFirst(text, clojure);
    if (form && form.kind !== 'map') throw expected('a map such as {:deps {…}}', form);
    const fields = mapOf(form);
    const needs = (list: Datum | undefined) => {
      if (list?.kind === 'map' && list.items.length % 2 === 1) {
        throw new DatumError('a dependency in this map has no coordinate', list.at);
      }
      if (list && list.kind !== 'map' && textOf(list) !== 'nil') throw expected('a map', list);
      return [...mapOf(list)].map(requirement);
    };
    const aliases = mapOf(fields.get('aliases'));
    const toDevelop = ['dev', 'test'].flatMap((key) =>
      needs(mapOf(aliases.get(key)).get('extra-deps')),
    );
    const paths = fields.get('paths');
    return {
      ...(await files.read('build.clj', readBuildScript)),
      dependencies: withPlatform(
        [...needs(fields.get('deps')), ...toDevelop.map(forDevelopment)],
        PLATFORM,
      ),
      // A keyword stands for the paths of that alias.
      sourceDirectories:
        paths &&
        membersOf(paths)
          .flatMap((path) => (path.kind === 'keyword' ? membersOf(aliases.get(path.text)) : [path]))
          .flatMap((path) => stringOf(path) ?? []),
    };
  },
};
