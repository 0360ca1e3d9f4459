import type { ManifestFormat, ProviderLookup } from '../../contract.js';
import {
  eitherLicense,
  forDevelopment,
  unconstrained,
  withPlatform,
  type Manifest,
} from '../../shared/manifest.js';
import {
  DatumError,
  headOf,
  itemsOf,
  restOf,
  textOf,
  type Datum,
} from '../../shared/sexp/datum.js';
import { scheme } from '../../shared/sexp/dialects.js';
import { SexpFields, joinedName, versionAt } from '../../shared/sexp/fields.js';
import { readFirst } from '../../shared/sexp/read.js';

const PLATFORM = /^(?:scheme\/.*|chibi|cyclone)$/;

const namesIn = (data: Datum[]) => data.flatMap((datum) => joinedName(datum) ?? []);

/** Cyclone also wraps its list in one more: `(dependencies ((srfi 1) moon))`. */
function unwrapped(data: Datum[]): Datum[] {
  return data.flatMap((datum) => {
    const items = itemsOf(datum);
    return items.some(({ kind }) => kind === 'list') ? items : [datum];
  });
}

/** Reads the `(package …)` of Snow or of Cyclone's Winds, whose fields do not collide. */
export function readSnowPackage(form: Datum, source: string): Manifest {
  const fields = SexpFields.ofForms(restOf(form));
  const parts = restOf(form)
    .filter((part) => headOf(part) === 'library' || headOf(part) === 'program')
    .map((part) => SexpFields.ofBranches(restOf(part)));
  const valuesIn = (part: SexpFields[], key: string) =>
    part.flatMap((branch) => branch.values(key));
  const ownNames = namesIn(parts.flatMap((part) => valuesIn(part, 'name')));
  const own = new Set(ownNames);
  const isForTests = (part: SexpFields[]) =>
    valuesIn(part, 'use-for').some((use) => textOf(use) === 'test');
  const needs = (data: Datum[]) =>
    namesIn(unwrapped(data))
      .filter((name) => !own.has(name))
      .map(unconstrained);
  const needsOfParts = (forTests: boolean) =>
    parts.flatMap((part) =>
      isForTests(part) === forTests ? needs(valuesIn(part, 'depends')) : [],
    );
  const toRun = [...needs(fields.values('dependencies')), ...needsOfParts(false)];
  const toTest = [
    ...needs(fields.values('test-dependencies', 'test-depends')),
    ...needsOfParts(true),
  ];
  return {
    name: joinedName(fields.values('name')[0]) ?? ownNames[0],
    ...versionAt(source, fields.values('version')[0]),
    description: fields.text('description'),
    license: eitherLicense(fields.texts('license')),
    keywords: fields.texts('tags', 'keywords'),
    authors: fields.texts(fields.has('authors') ? 'authors' : 'maintainers'),
    homepage: fields.text('homepage', 'docs'),
    dependencies: withPlatform([...toRun, ...toTest.map(forDevelopment)], PLATFORM),
  };
}

/** Snow and Cyclone depend on libraries, of which a package may have several. */
export const providerOfLibrary = (name: string, lookup: ProviderLookup) => lookup.byModule(name);

export const snowRepo: ManifestFormat = {
  file: '.snow-repo.scm',
  declaresName: true,
  findProvider: providerOfLibrary,
  read(text) {
    const repository = readFirst(text, scheme);
    const form = restOf(repository).find((one) => headOf(one) === 'package');
    if (!form) throw new DatumError('it holds no (repository (package …))', repository?.at ?? 0);
    return readSnowPackage(form, text);
  },
};
