import { unconstrained, type ManifestFormat } from '../../shared/manifest.js';
import { atLeast } from '../../shared/ranges/bounds.js';
import { itemsOf } from '../../shared/sexp/datum.js';
import { gambit } from '../../shared/sexp/dialects.js';
import { expected, Fields, nameOf } from '../../shared/sexp/fields.js';
import { readFirst } from '../../shared/sexp/read.js';
import { hostedRequirement } from '../hosted.js';

// Of two version tags that are asked for, Gerbil takes the greater.
const minimumTag = (ref: string) => (ref.startsWith('v') ? atLeast(ref) : null);

export const gerbilPkg: ManifestFormat = {
  file: 'gerbil.pkg',
  // `package:` is a prefix for modules, which many packages share.
  declaresName: false,
  modules: 'scheme',
  read(text) {
    const form = readFirst(text, gambit);
    if (form && form.kind !== 'list') throw expected('a list such as (package: …)', form);
    const fields = Fields.ofProperties(itemsOf(form));
    const names = fields.values('depend').map((one) => nameOf(one));
    return {
      dependencies: names.map((name) => hostedRequirement(name, minimumTag) ?? unconstrained(name)),
    };
  },
};
