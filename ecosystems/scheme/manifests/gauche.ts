import {
  eitherLicense,
  withPlatform,
  type Manifest,
  type Requirement,
} from '../../shared/manifest.js';
import { restOf, textOf, written, type Datum } from '../../shared/sexp/datum.js';
import { SexpFields, nameOf, versionAt } from '../../shared/sexp/fields.js';
import { gaucheRange } from '../ranges.js';

function requirement(form: Datum): Requirement {
  const constraints = restOf(form);
  const declared = constraints.map(written).join(' ');
  return { name: nameOf(form), range: gaucheRange(constraints), declared };
}

export function readGauchePackage(form: Datum, source: string): Manifest {
  const [name, ...properties] = restOf(form);
  const fields = SexpFields.ofProperties(properties);
  return {
    name: textOf(name),
    ...versionAt(source, fields.values('version')[0]),
    // Its first line is the summary.
    description: fields.text('description')?.trim().split('\n')[0],
    license: eitherLicense(fields.texts('licenses')),
    authors: fields.texts('authors'),
    homepage: fields.text('homepage'),
    dependencies: withPlatform(fields.values('require').map(requirement), /^gauche$/i),
  };
}
