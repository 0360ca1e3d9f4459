import type { ManifestFormat } from '../../contract.js';
import { headOf, restOf, type Datum } from '../../shared/sexp/datum.js';
import { opensForm } from '../../shared/sexp/fields.js';
import { readData } from '../../shared/sexp/read.js';
import { gauche } from '../dialects.js';
import { readGauchePackage } from './gauche.js';
import { providerOfLibrary, readSnowPackage } from './snow.js';

const isGuixRecipe = (form: Datum) => restOf(form).some((one) => headOf(one) === 'build-system');

export const packageScm: ManifestFormat = {
  file: 'package.scm',
  declaresName: true,
  findProvider: providerOfLibrary,
  // In Cyclone, `(dependencies (moon sun))` may be two packages or one library.
  splitDependency: (name) => name.split('/'),
  read(text) {
    // Ordinary source files have this name too.
    if (!opensForm(text, 'package|define-gauche-package')) return null;
    for (const form of readData(text, gauche)) {
      if (headOf(form) === 'define-gauche-package') return readGauchePackage(form, text);
      if (headOf(form) === 'package')
        return isGuixRecipe(form) ? null : readSnowPackage(form, text);
    }
    return null;
  },
};
