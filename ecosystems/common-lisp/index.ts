import type { Ecosystem } from '../contract.js';
import { asd } from './asd.js';

export const commonLisp: Ecosystem = {
  id: 'common-lisp',
  title: 'Common Lisp',
  readerVersion: 2,
  manifests: [asd],
  modules: async () => (await import('./modules.js')).commonLispModules,
};
