import { getOrMake } from '../../registry/maps.js';
import type { ManifestFormat, PackageFiles } from '../contract.js';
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
const TESTS = /[-/.]tests?$/;
const MAX_SIBLINGS = 100;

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

/** `#.(…)` in or for a list of dependencies, or a system that infers them from its source files. */
function hasUnknownNeeds(system: Datum): boolean {
  const options = optionsOf(system);
  const needs = options.values('depends-on', 'defsystem-depends-on');
  const isInferred = /package-inferred-system$/.test(options.text('class') ?? '');
  return isInferred || needs.some(({ kind }) => kind === 'opaque');
}

/** Also what the package's other systems need, where these depend on them. */
async function needsThrough(starts: Datum[], own: OwnSystems) {
  const reached = new Set(starts);
  const needs: Requirement[] = [];
  for (let level = starts; level.length > 0;) {
    const wanted = level.flatMap(needsOf);
    const systems = await Promise.all(wanted.map(({ name }) => own(name)));
    for (const [at, need] of wanted.entries()) if (!systems[at]) needs.push(need);
    level = [...new Set(systems)]
      .filter((one) => one !== undefined)
      .filter((one) => !reached.has(one));
    for (const system of level) reached.add(system);
  }
  return { needs, isUnknown: [...reached].some(hasUnknownNeeds) };
}

type OwnSystems = (name: string) => Promise<Datum | undefined>;

const byName = (systems: Datum[]) => new Map(systems.map((one) => [systemName(one), one]));

function parse(text: string, path: string): Map<string, Datum> {
  try {
    return byName(systemsIn(readAll(text, commonLisp)));
  } catch (error) {
    // Broken tests do not stop a system from loading.
    if (TESTS.test(path.slice(0, -4))) return new Map();
    throw error;
  }
}

/** ASDF looks for the systems `moon` and `moon/core` in moon.asd, so no other file is fetched. */
function ownSystems(systems: Datum[], siblings: string[], files: PackageFiles): OwnSystems {
  const here = byName(systems);
  const paths = new Map(siblings.map((name) => [name.toLowerCase(), name]));
  const beside = new Map<string, Promise<Map<string, Datum> | null>>();
  return async (name) => {
    const path = paths.get(`${name.replace(/\/.*/, '')}.asd`);
    if (here.has(name) || !path) return here.get(name);
    const read = () => files.read(path, (text) => parse(text, path));
    return (await getOrMake(beside, path, read))?.get(name);
  };
}

/** A computed value, such as `(:read-file-form …)` or `#.(…)`, is left to the tag. */
const stringsOf = (values: Datum[]) =>
  values[0]?.kind === 'string' ? values.flatMap((value) => textOf(value) ?? []) : [];

export const asd: ManifestFormat = {
  file: '*.asd',
  declaresName: true,
  // `tide/core` is a system of `tide` (ASDF manual, "find-system").
  findProvider: (name, lookup) => lookup.byName(name.replace(/\/.*/, '')),
  async read(text, stem, files) {
    if (text.trim() === '') throw new DatumError('the file is empty', 0);
    if (!/defsystem/i.test(text)) return null;
    const systems = systemsIn(readAll(text, commonLisp));
    const main = systems.find((system) => systemName(system) === stem.toLowerCase()) ?? systems[0];
    if (!main) return null;
    const options = optionsOf(main);
    const siblings = (await files.list(''))
      .map(({ name }) => name)
      .filter((name) => /\.asd$/i.test(name) && name.slice(0, -4) !== stem)
      .slice(0, MAX_SIBLINGS);
    const own = ownSystems(systems, siblings, files);
    const testNames = [
      ...systems.map(systemName),
      ...siblings
        .filter((name) => name.startsWith(stem))
        .map((name) => name.slice(0, -4).toLowerCase()),
    ].filter((name) => TESTS.test(name) && name !== systemName(main));
    const [toRun, toTest] = await Promise.all([
      needsThrough([main], own),
      Promise.all(testNames.map(own)).then((tests) =>
        needsThrough(
          tests.filter((one) => one !== undefined),
          own,
        ),
      ),
    ]);
    const needs = [...toRun.needs, ...toTest.needs.map(forDevelopment)];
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
      dependenciesUnknown: toRun.isUnknown,
    };
  },
};
