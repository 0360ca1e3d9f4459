import type { Ecosystem } from '../contract.js';
import { gemspec } from './gemspec.js';
import { spell } from './versions.js';

export const ruby: Ecosystem = {
  id: 'ruby',
  title: 'Ruby',
  readerVersion: 2,
  manifests: [gemspec],
  versions: { spell },
};
