import type { ManifestFormat } from '../contract.js';
import { constrained, type Requirement } from '../shared/manifest.js';
import { exactRef } from '../shared/ranges/bounds.js';
import { headOf, restOf, textOf, type Datum } from '../shared/sexp/datum.js';
import { SexpFields, nameOf, opensForm, versionAt } from '../shared/sexp/fields.js';
import { readData } from '../shared/sexp/read.js';
import { picoLisp } from './dialect.js';

function requirement(form: Datum): Requirement {
  const [ref, url] = restOf(form).map(textOf);
  return { ...constrained(nameOf(form), ref, exactRef), url, ref };
}

export const moduleL: ManifestFormat = {
  file: 'module.l',
  declaresName: true,
  read(text) {
    if (!opensForm(text, String.raw`de\s+(?:MODULE|APP)_INFO`)) return null;
    for (const form of readData(text, picoLisp)) {
      const [name, ...entries] = restOf(form);
      if (headOf(form) !== 'de' || !textOf(name)?.endsWith('_INFO')) continue;
      const fields = SexpFields.ofForms(entries);
      return {
        name: fields.text('name'),
        ...versionAt(text, fields.values('version')[0]),
        description: fields.text('summary'),
        license: fields.text('license'),
        authors: fields.texts('author'),
        dependencies: fields
          .values('requires')
          .filter((one) => textOf(one) !== 'NIL')
          .map(requirement),
      };
    }
    return null;
  },
};
