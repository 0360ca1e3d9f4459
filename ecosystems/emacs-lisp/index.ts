import type { Ecosystem } from '../contract.js';
import { libraryHeaders } from './headers.js';
import { spellEmacsVersion } from './versions.js';

export const emacsLisp: Ecosystem = {
  id: 'emacs-lisp',
  title: 'Emacs Lisp',
  readerVersion: 2,
  manifests: [libraryHeaders],
  modules: async () => (await import('./modules.js')).emacsLispModules,
  versions: { spell: spellEmacsVersion },
};
