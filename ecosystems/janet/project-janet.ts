import { repositoryName } from '../../registry/urls.js';
import type { ManifestFormat } from '../contract.js';
import { constrained, unconstrained, type Requirement } from '../shared/manifest.js';
import { exactRef } from '../shared/ranges/bounds.js';
import {
  DatumError,
  headOf,
  membersOf,
  pairsOf,
  restOf,
  stringOf,
  textOf,
  unquoted,
  type Datum,
} from '../shared/sexp/datum.js';
import { expected, versionAt } from '../shared/sexp/fields.js';
import { readData } from '../shared/sexp/read.js';
import { janet } from './dialect.js';

/** A name in the public list, `URL`, `URL::TAG`, `git::URL::TAG` or `{:url … :tag …}`. Else null. */
function requirement(form: Datum): Requirement | null {
  const fields = pairsOf(form.kind === 'map' ? form.items : []);
  const parts = stringOf(form)
    ?.replace(/^(?:git|tar)::/, '')
    .split('::');
  const url = parts?.[0] ?? stringOf(fields.get('url') ?? fields.get('repo'));
  if (url === undefined) return null;
  if (!url.includes(':')) return unconstrained(url);
  const pin = fields.get('tag') ?? fields.get('sha') ?? fields.get('commit');
  const need = { name: repositoryName(url), url: url.replace(/^git\+/, '') };
  if (pin && pin.kind !== 'string') return { ...need, range: null, declared: '' };
  const ref = parts?.[1] ?? stringOf(pin);
  return { ...constrained(need.name, ref, exactRef), ...need, ref };
}

export const projectJanet: ManifestFormat = {
  file: 'project.janet',
  // Dependencies name a repository, whatever its project is called.
  declaresName: false,
  read(text) {
    const known = new Map<string, Datum>();
    const literal = (datum: Datum) =>
      unquoted((datum.kind === 'symbol' && known.get(datum.text)) || datum);
    // The rest of the file is a program that builds it.
    for (const form of readData(text, janet)) {
      const [first, second, ...rest] = restOf(form);
      if (/^def-?$/.test(headOf(form) ?? '') && second)
        known.set(textOf(first) ?? '', rest.at(-1) ?? second);
      if (headOf(form) !== 'declare-project') continue;
      const given = restOf(form);
      const misplaced = given.find((key, at) => at % 2 === 0 && key.kind !== 'keyword');
      if (misplaced && headOf(misplaced) !== ';') throw expected('a keyword', misplaced);
      const options = pairsOf(given.map(literal));
      const [version, listed] = [options.get('version'), options.get('dependencies')];
      const isCall = listed?.kind === 'list' && listed.items[0]?.kind === 'symbol';
      const needs = (isCall ? [] : membersOf(listed)).map(literal).map(requirement);
      const author = options.get('author') ?? options.get('authors');
      return {
        name: stringOf(options.get('name')),
        ...versionAt(text, version?.kind === 'string' ? version : undefined),
        description: stringOf(options.get('description')),
        license: stringOf(options.get('license')),
        authors: (author?.kind === 'vector' ? author.items : [author]).flatMap(
          (one) => stringOf(one) ?? [],
        ),
        homepage: stringOf(options.get('url')),
        dependencies: needs.filter((need) => need !== null),
        dependenciesUnknown:
          Boolean(misplaced) ||
          isCall ||
          needs.includes(null) ||
          (listed?.kind === 'symbol' && listed.text !== 'nil'),
      };
    }
    throw new DatumError('it holds no (declare-project …)', 0);
  },
};
