import type { ManifestFormat } from '../contract.js';
import {
  constrained,
  forDevelopment,
  unconstrained,
  withPlatform,
  type Requirement,
} from '../shared/manifest.js';
import { atLeast } from '../shared/ranges/bounds.js';
import { DatumError, headOf, restOf, textOf, type Datum } from '../shared/sexp/datum.js';
import { constraintOf, SexpFields, versionAt } from '../shared/sexp/fields.js';
import { readAll } from '../shared/sexp/read.js';
import { commonLisp } from './dialect.js';

const PLATFORM = /^(?:asdf|uiop|sb-.*)$/;

/** Also inside a wrapper such as `eval-when`. */
function systemsIn(forms: Datum[]): Datum[] {
  return forms.flatMap((form) =>
    /(?:^|:)defsystem$/.test(headOf(form) ?? '') ? [form] : systemsIn(restOf(form)),
  );
}

const systemName = (system: Datum) => textOf(restOf(system)[0])?.toLowerCase() ?? '';
const optionsOf = (system: Datum) => SexpFields.ofProperties(restOf(system).slice(1));

const onAnyImplementation = (list: Datum) =>
  list.kind === 'list'
    ? [...list.items, ...(list.elsewhere ?? [])].sort((a, b) => a.at - b.at)
    : [];

function requirements(form: Datum): Requirement[] {
  const name = textOf(form)?.toLowerCase();
  if (name !== undefined) return name === 'nil' ? [] : [unconstrained(name)];
  const [first, second] = restOf(form);
  const target = textOf(first)?.toLowerCase() ?? '';
  if (headOf(form) === 'feature') return second ? requirements(second) : [];
  if (headOf(form) === 'version') return [constrained(target, constraintOf(second), atLeast)];
  return headOf(form) === 'require' ? [{ ...unconstrained(target), platform: true }] : [];
}

/** The index is for all implementations, so what only some of them need counts. */
function needsOf(system: Datum): Requirement[] {
  let key = '';
  return onAnyImplementation(system).flatMap((item) => {
    if (item.kind === 'keyword') key = item.text;
    const isNeeds = /^(?:defsystem-)?depends-on$/.test(key) && item.kind !== 'keyword';
    if (!isNeeds) return [];
    return (item.kind === 'list' ? onAnyImplementation(item) : [item]).flatMap(requirements);
  });
}

/** Also what the file's other systems need, where these depend on them. */
function needsThrough(starts: Datum[], systems: Datum[]): Requirement[] {
  const byName = new Map(systems.map((system) => [systemName(system), system]));
  const reached = new Set(starts);
  const needs: Requirement[] = [];
  for (const system of reached) {
    for (const need of needsOf(system)) {
      const own = byName.get(need.name);
      if (own) reached.add(own);
      else needs.push(need);
    }
  }
  return needs;
}

/** A computed value, such as `(:read-file-form …)` or `#.(…)`, is left to the tag. */
const stringsOf = (values: Datum[]) =>
  values[0]?.kind === 'string' ? values.flatMap((value) => textOf(value) ?? []) : [];

export const asd: ManifestFormat = {
  file: '*.asd',
  declaresName: true,
  // `tide/core` is a system of `tide` (ASDF manual, "find-system").
  findProvider: (name, lookup) => lookup.byName(name.replace(/\/.*/, '')),
  read(text, stem) {
    if (text.trim() === '') throw new DatumError('the file is empty', 0);
    if (!/defsystem/i.test(text)) return null;
    const systems = systemsIn(readAll(text, commonLisp));
    const main = systems.find((system) => systemName(system) === stem.toLowerCase()) ?? systems[0];
    if (!main) return null;
    const options = optionsOf(main);
    const tests = systems.filter((one) => one !== main && /[-/.]tests?$/.test(systemName(one)));
    const needs = [
      ...needsThrough([main], systems),
      ...needsThrough(tests, systems).map(forDevelopment),
    ];
    const [version] = options.values('version');
    return {
      name: systemName(main),
      ...versionAt(text, version?.kind === 'string' ? version : undefined),
      description: stringsOf(options.values('description'))[0],
      license: options.texts('license', 'licence').find((license) => license !== 'nil'),
      authors: stringsOf(options.values(options.has('author') ? 'author' : 'maintainer')),
      homepage: stringsOf(options.values('homepage'))[0],
      dependencies: withPlatform(
        // `tide/core` is always a part of `tide`, though it may be in a file of its own.
        needs.filter(({ name }) => !name.startsWith(`${systemName(main)}/`)),
        PLATFORM,
      ),
    };
  },
};
