import type { Ecosystem } from '../contract.js';
import { infoRkt } from './info-rkt.js';

export const racket: Ecosystem = {
  id: 'racket',
  title: 'Racket',
  readerVersion: 1,
  manifests: [infoRkt],
};
