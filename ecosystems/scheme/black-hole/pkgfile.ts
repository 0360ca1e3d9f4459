import type { ManifestFormat } from '../../contract.js';
import type { Manifest, Requirement } from '../../shared/manifest.js';
import { DatumError, headOf, restOf, written, type Datum } from '../../shared/sexp/datum.js';
import { expected, SexpFields, nameOf, versionAt } from '../../shared/sexp/fields.js';
import { readFirst } from '../../shared/sexp/read.js';
import { gambit } from '../dialects.js';
import { blackHoleRange } from '../ranges.js';

function requirement(form: Datum): Requirement {
  const constraints = restOf(form);
  const declared = constraints.map(written).join(' ');
  return { name: nameOf(form), range: blackHoleRange(constraints), declared };
}

/** Reads a `(package …)` form, which a pkglist also holds. `source` is the text that it is from. */
export function readPackageForm(form: Datum, source: string): Manifest {
  if (headOf(form) !== 'package') throw expected('(package …)', form);
  const fields = SexpFields.ofForms(restOf(form));
  return {
    ...versionAt(source, fields.values('version')[0]),
    description: fields.text('description'),
    license: fields.texts('license').join(', '),
    keywords: fields.texts('keywords'),
    authors: fields.texts(fields.has('author') ? 'author' : 'maintainer'),
    homepage: fields.text('homepage'),
    dependencies: fields.values('dependencies').map(requirement),
    defaultModule: fields.text('default-module'),
    sourceDirectories: fields.texts('source-directory'),
  };
}

export const pkgfile: ManifestFormat = {
  file: 'pkgfile',
  declaresName: false,
  modules: async () => (await import('./modules.js')).blackHoleModules,
  namespacesModules: true,
  read(text) {
    // CRUX Linux's Pkgfile is a shell script.
    if (/^(?:pkg)?name=/m.test(text)) return null;
    const form = readFirst(text, gambit);
    if (!form) throw new DatumError('the file is empty; it should hold (package …)', 0);
    return readPackageForm(form, text);
  },
};
