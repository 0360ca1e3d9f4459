import type { Ecosystem } from '../contract.js';
import { pyprojectToml } from './pyproject-toml.js';
import { normalizeName } from './requirements.js';
import { setupCfg } from './setup-cfg.js';
import { setupPy } from './setup-py.js';
import { spell } from './versions.js';

export const python: Ecosystem = {
  id: 'python',
  title: 'Python',
  readerVersion: 2,
  manifests: [pyprojectToml, setupCfg, setupPy],
  normalizeName,
  versions: { spell },
};
