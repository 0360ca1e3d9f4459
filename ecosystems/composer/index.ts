import type { Ecosystem } from '../contract.js';
import { composerJson } from './composer-json.js';

export const composer: Ecosystem = {
  id: 'composer',
  title: 'Composer',
  readerVersion: 2,
  manifests: [composerJson],
};
