import type { Ecosystem } from '../contract.js';
import { packer, packFor } from '../shared/registries/packer.js';
import { packageJson } from './package-json.js';
import { npmCommands, npmRepository, isTarballOf } from './repository.js';

export const npm: Ecosystem = {
  id: 'npm',
  title: 'npm',
  readerVersion: 2,
  manifests: [packageJson],
  archive: {
    pack: packer('npm', () => import('./archive.js')),
    assets: {
      use: 'instead',
      matches: isTarballOf,
      pack: (input) => packFor('npm', async () => (await import('./archive.js')).packAsset(input)),
    },
  },
  repository: (_, registry) => (registry ? npmRepository(registry) : []),
  commands: npmCommands,
};
