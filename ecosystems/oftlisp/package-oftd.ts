import { cargoRange } from '../cargo/ranges.js';
import { constrained, type ManifestFormat, type Requirement } from '../shared/manifest.js';
import { DatumError, restOf, type Datum } from '../shared/sexp/datum.js';
import { oftLisp } from '../shared/sexp/dialects.js';
import { constraintOf, expected, Fields, nameOf, versionAt } from '../shared/sexp/fields.js';
import { readAll } from '../shared/sexp/read.js';

function requirement(form: Datum): Requirement {
  const details = Fields.ofForms(restOf(form));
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
  declaresName: true,
  modules: 'oftlisp',
  read(text) {
    const forms = readAll(text, oftLisp);
    const stray = forms.find(({ kind }) => kind !== 'list');
    if (stray) throw expected('a field such as (name …)', stray);
    const fields = Fields.ofForms(forms);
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
