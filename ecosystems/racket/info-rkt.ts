import { repositoryName } from '../../registry/urls.js';
import type { ManifestFormat } from '../contract.js';
import { constrained, forDevelopment, withPlatform, type Requirement } from '../shared/manifest.js';
import { atLeast, exactRef } from '../shared/ranges/bounds.js';
import {
  DatumError,
  headOf,
  itemsOf,
  restOf,
  stringOf,
  textOf,
  written,
  type Datum,
} from '../shared/sexp/datum.js';
import {
  constraintOf,
  expected,
  SexpFields,
  nameOf,
  opensForm,
  versionAt,
} from '../shared/sexp/fields.js';
import { readAll } from '../shared/sexp/read.js';
import { racket } from './dialect.js';
import { literalOf } from './literals.js';

const INFO_LANGUAGE = /^[ \t]*#(?:lang +|!)(?:info|setup\/infotab)\s/m;
const MAX_DEFINITIONS = 1000;

const bodyOf = (form: Datum): Datum[] =>
  /^(?:module|#%module-begin)$/.test(headOf(form) ?? '') ? restOf(form).flatMap(bodyOf) : [form];

function definitionsOf(forms: Datum[]) {
  const known = new Map<string, Datum>();
  const computed = new Map<string, Datum>();
  for (const form of forms.flatMap(bodyOf)) {
    const [target, expression] = restOf(form);
    const name = textOf(target);
    if (headOf(form) !== 'define' || name === undefined || !expression) continue;
    if (known.size === MAX_DEFINITIONS)
      throw new DatumError('it has too many definitions', form.at);
    const value = literalOf(expression, known);
    if (value) known.set(name, value);
    else computed.set(name, expression);
  }
  return { known, computed };
}

function requirement(form: Datum): Requirement {
  const source = nameOf(form);
  const options = restOf(form);
  const at = options.findIndex((one) => one.kind === 'keyword' && one.text === 'version');
  const minimum = constraintOf(at === -1 && options.length > 1 ? undefined : options[at + 1]);
  if (!source.includes('://')) return constrained(source, minimum, atLeast);
  // The older form is github://github.com/OWNER/REPOSITORY/REF/FOLDER.
  const modern = source.replace(
    /^github:(\/\/[^/]+\/[^/]+\/[^/]+)\/([^/]+)\/?(.*)/,
    'https:$1?path=$3#$2',
  );
  const [, url = '', folder = '', ref] =
    /^([^?#]*)(?:\?path=([^#]*))?[^#]*(?:#(.+))?/.exec(modern) ?? [];
  // One repository may hold several packages, each named for its folder.
  const name = folder.split('/').findLast(Boolean) ?? repositoryName(url);
  const need = minimum ? constrained(name, minimum, atLeast) : constrained(name, ref, exactRef);
  return { ...need, url, ref };
}

/** `(MIT OR (ISC AND Zlib))` is SPDX already, but for its outer parentheses. */
function licenseOf(datum: Datum | undefined): string | undefined {
  return textOf(datum) ?? (datum && written(datum).slice(1, -1));
}

export const infoRkt: ManifestFormat = {
  file: 'info.rkt',
  // `collection` is where its modules go, which many packages share.
  declaresName: false,
  read(text) {
    if (!INFO_LANGUAGE.test(`${text}\n`) && !opensForm(text, String.raw`module\s+info`))
      return null;
    const { known, computed } = definitionsOf(readAll(text, racket));
    const needs = (key: string) => {
      const value = known.get(key) ?? computed.get(key);
      if (value && (computed.has(key) || value.kind !== 'list')) {
        throw expected(`a quoted list for ${key} (nothing is evaluated)`, value);
      }
      return itemsOf(value).map(requirement);
    };
    const fields = new SexpFields([...known].map(([name, value]) => [name, [value]]));
    const requirements = [...needs('deps'), ...needs('build-deps').map(forDevelopment)];
    return {
      ...versionAt(text, known.get('version')),
      // With `'multi`, each folder is a collection.
      modulePrefix:
        textOf(known.get('collection')) === 'multi' ? '' : stringOf(known.get('collection')),
      description: fields.text('pkg-desc'),
      license: licenseOf(known.get('license')),
      authors: fields.texts('pkg-authors'),
      dependencies: withPlatform(requirements, /^(?:base|racket|racket-lib)$/),
    };
  },
};
