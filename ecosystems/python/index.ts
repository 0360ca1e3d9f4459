import type { Ecosystem } from '../contract.js';
import { packer, packFor } from '../shared/registries/packer.js';
import { pyprojectToml } from './pyproject-toml.js';
import { pythonCommands, pythonRepository } from './repository.js';
import { normalizeName } from './requirements.js';
import { setupCfg } from './setup-cfg.js';
import { setupPy } from './setup-py.js';
import { isWheelOf } from './tag-version.js';
import { spell } from './versions.js';

export const python: Ecosystem = {
  id: 'python',
  title: 'Python',
  readerVersion: 2,
  manifests: [pyprojectToml, setupCfg, setupPy],
  normalizeName,
  versions: { spell },
  archive: {
    pack: packer('pip', () => import('./archive.js')),
    assets: {
      use: 'beside',
      matches: isWheelOf,
      pack: (input) => packFor('pip', async () => (await import('./archive.js')).packWheel(input)),
    },
  },
  repository: (_, registry) => (registry ? pythonRepository(registry) : []),
  commands: pythonCommands,
};
