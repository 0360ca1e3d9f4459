import type { ManifestFormat } from '../../contract.js';
import { hostedRequirement } from '../../shared/hosted.js';
import { unconstrained } from '../../shared/manifest.js';
import { atLeast } from '../../shared/ranges/bounds.js';
import { itemsOf } from '../../shared/sexp/datum.js';
import { expected, SexpFields, nameOf } from '../../shared/sexp/fields.js';
import { readFirst } from '../../shared/sexp/read.js';
import { gambit } from '../dialects.js';

// Of two version tags that are asked for, Gerbil takes the greater.
const minimumTag = (ref: string) => (ref.startsWith('v') ? atLeast(ref) : null);

export const gerbilPkg: ManifestFormat = {
  file: 'gerbil.pkg',
  // `package:` is a prefix for modules, which many packages share.
  declaresName: false,
  modules: async () => (await import('../gerbil-modules.js')).gerbilModules,
  read(text) {
    const form = readFirst(text, gambit);
    if (form && form.kind !== 'list') throw expected('a list such as (package: …)', form);
    const fields = SexpFields.ofProperties(itemsOf(form));
    const names = fields.values('depend').map((one) => nameOf(one));
    return {
      modulePrefix: fields.text('package'),
      dependencies: names.map((name) => hostedRequirement(name, minimumTag) ?? unconstrained(name)),
    };
  },
};
