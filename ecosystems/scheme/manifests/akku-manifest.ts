import type { ManifestFormat } from '../../contract.js';
import { constrained, forDevelopment, type Requirement } from '../../shared/manifest.js';
import { npmRange } from '../../shared/ranges/semver.js';
import { DatumError, headOf, itemsOf, restOf, type Datum } from '../../shared/sexp/datum.js';
import { scheme } from '../../shared/sexp/dialects.js';
import {
  constraintOf,
  expected,
  SexpFields,
  joinedName,
  versionAt,
} from '../../shared/sexp/fields.js';
import { readAll } from '../../shared/sexp/read.js';

function requirement(form: Datum): Requirement {
  const [first = form, range] = itemsOf(form);
  const name = joinedName(first);
  if (!name) throw expected('a dependency such as ("moon" "^1.0")', form);
  return constrained(name, constraintOf(range), npmRange);
}

export const akkuManifest: ManifestFormat = {
  file: 'Akku.manifest',
  declaresName: true,
  read(text) {
    const form = readAll(text, scheme).find((one) => headOf(one) === 'akku-package');
    if (!form) throw new DatumError('it holds no (akku-package …)', 0);
    const [identity = form, ...rest] = restOf(form);
    const [name, version] = itemsOf(identity);
    if (!version) throw expected('("name" "version")', identity);
    const fields = SexpFields.ofForms(rest);
    return {
      name: joinedName(name),
      ...versionAt(text, version),
      description: fields.text('synopsis', 'description'),
      license: fields.text('license')?.replace(/^(?:NONE|NOASSERTION)$/, ''),
      authors: fields.texts('authors'),
      homepage: fields.text('homepage'),
      dependencies: [
        ...fields.values('depends').map(requirement),
        ...fields.values('depends/dev').map(requirement).map(forDevelopment),
      ],
    };
  },
};
