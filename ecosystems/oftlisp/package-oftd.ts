import type { ManifestFormat } from '../contract.js';
import { constrained, type Requirement } from '../shared/manifest.js';
import { cargoRange } from '../shared/ranges/semver.js';
import { DatumError, restOf, type Datum } from '../shared/sexp/datum.js';
import { constraintOf, expected, SexpFields, nameOf, versionAt } from '../shared/sexp/fields.js';
import { readAll } from '../shared/sexp/read.js';
import { oftLisp } from './dialect.js';

function requirement(form: Datum): Requirement {
  const details = SexpFields.ofForms(restOf(form));
  const url = details.text('git');
  return {
    ...constrained(
      nameOf(form),
      details.text('version') ?? constraintOf(details.values('version')[0]),
      cargoRange,
    ),
    url,
  };
}

export const packageOftd: ManifestFormat = {
  file: 'package.oftd',
  ranksAfter: 'pkgfile',
  declaresName: true,
  read(text) {
    const forms = readAll(text, oftLisp);
    const stray = forms.find(({ kind }) => kind !== 'list');
    if (stray) throw expected('a field such as (name …)', stray);
    const fields = SexpFields.ofForms(forms);
    const name = fields.text('name');
    if (!name) throw new DatumError(forms[0] ? '(name …) is missing' : 'the file is empty', 0);
    const defaultModule = fields.text('default-module');
    return {
      name,
      ...versionAt(text, fields.values('version')[0]),
      description: fields.text('description'),
      license: fields.text('license'),
      authors: fields.texts('authors'),
      dependencies: fields.values('dependencies').map(requirement),
      defaultModule: defaultModule && `${name}/${defaultModule}`,
    };
  },
};
