import type { Ecosystem } from '../contract.js';
import { packageJson } from './package-json.js';

export const npm: Ecosystem = {
  id: 'npm',
  title: 'npm',
  readerVersion: 2,
  manifests: [packageJson],
};
