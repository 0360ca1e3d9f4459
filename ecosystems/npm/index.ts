import type { Ecosystem } from '../contract.js';
import { packageJson } from './package-json.js';

export const npm: Ecosystem = {
  id: 'npm',
  title: 'npm',
  readerVersion: 1,
  manifests: [packageJson],
};
