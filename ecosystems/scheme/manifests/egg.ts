import type { ManifestFormat } from '../../contract.js';
import { constrained, forDevelopment, withPlatform, type Manifest } from '../../shared/manifest.js';
import { atLeast } from '../../shared/ranges/bounds.js';
import { DatumError, itemsOf, restOf, type Datum } from '../../shared/sexp/datum.js';
import { constraintOf, SexpFields, nameOf, versionAt } from '../../shared/sexp/fields.js';
import { readFirst } from '../../shared/sexp/read.js';
import { gambit } from '../dialects.js';

const requirement = (form: Datum) =>
  constrained(nameOf(form), constraintOf(restOf(form)[0]), atLeast);

// Python's eggs are zip files, and Unity writes a .meta in YAML.
const looksLikeLisp = (text: string) => /^\s*(?:[(;]|#[|;!])/.test(text);

function read(text: string, stem: string): Manifest | null {
  if (!looksLikeLisp(text)) return null;
  const form = readFirst(text, gambit);
  if (form?.kind !== 'list' || !form.items.every(({ kind }) => kind === 'list')) {
    throw new DatumError('expected one list of fields, as in ((synopsis "…") …)', form?.at ?? 0);
  }
  const fields = SexpFields.ofForms(itemsOf(form));
  const branches = SexpFields.ofBranches(itemsOf(form));
  const needs = (...keys: string[]) => branches.flatMap((branch) => branch.values(...keys));
  // An egg is compiled where it is installed, so what builds it is needed there.
  const toRun = needs('dependencies', 'build-dependencies', 'depends', 'needs');
  const toTest = needs('test-dependencies', 'test-depends');
  const requirements = [...toRun.map(requirement), ...toTest.map(requirement).map(forDevelopment)];
  return {
    name: stem,
    ...versionAt(text, fields.values('version')[0]),
    description: fields.text('synopsis'),
    license: fields.texts('license').join(', '),
    keywords: fields.texts('category'),
    authors: fields.texts(fields.has('author') ? 'author' : 'maintainer'),
    dependencies: withPlatform(requirements, /^chicken$/),
  };
}

export const egg: ManifestFormat = {
  file: '*.egg',
  declaresName: true,
  read(text, stem) {
    if (text.trim() === '') throw new DatumError('the file is empty', 0);
    return read(text, stem);
  },
};

export const eggMeta: ManifestFormat = { ...egg, file: '*.meta', read };
