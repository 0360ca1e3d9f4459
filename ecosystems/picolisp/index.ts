import type { Ecosystem } from '../contract.js';
import { moduleL } from './module-l.js';

export const picoLisp: Ecosystem = {
  id: 'picolisp',
  title: 'PicoLisp',
  readerVersion: 1,
  manifests: [moduleL],
};
