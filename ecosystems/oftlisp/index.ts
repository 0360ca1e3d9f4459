import type { Ecosystem } from '../contract.js';
import { packageOftd } from './package-oftd.js';

export const oftLisp: Ecosystem = {
  id: 'oftlisp',
  title: 'OftLisp',
  readerVersion: 2,
  manifests: [packageOftd],
  modules: async () => (await import('./modules.js')).oftLispModules,
};
