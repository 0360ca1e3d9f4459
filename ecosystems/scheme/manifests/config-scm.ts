import type { ManifestFormat } from '../../contract.js';
import { unconstrained } from '../../shared/manifest.js';
import { headOf, itemsOf, restOf, type Datum } from '../../shared/sexp/datum.js';
import { SexpFields, opensForm } from '../../shared/sexp/fields.js';
import { readAll } from '../../shared/sexp/read.js';
import { gambit } from '../dialects.js';

/** The spheres in references such as `(core: base-macros)`, at any depth of `cond-expand`. */
function spheresIn(form: Datum): string[] {
  const [head] = itemsOf(form);
  if (head?.kind === 'keyword') return [head.text];
  return headOf(form)?.endsWith('-options') ? [] : itemsOf(form).flatMap(spheresIn);
}

export const configScm: ManifestFormat = {
  file: 'config.scm',
  ranksAfter: '*.asd',
  declaresName: true,
  read(text) {
    if (!opensForm(text, 'sphere:')) return null;
    const fields = SexpFields.ofForms(readAll(text, gambit));
    const name = fields.text('sphere');
    if (name === undefined) return null;
    const spheres = fields.values('dependencies').flatMap(restOf).flatMap(spheresIn);
    return { name, dependencies: spheres.filter((sphere) => sphere !== name).map(unconstrained) };
  },
};
