import type { Ecosystem } from '../contract.js';
import { packer } from '../shared/registries/packer.js';
import { cargoToml } from './cargo-toml.js';
import { cargoCommands, cargoRepository } from './repository.js';

export const cargo: Ecosystem = {
  id: 'cargo',
  title: 'Cargo',
  readerVersion: 2,
  manifests: [cargoToml],
  archive: { pack: packer('Cargo', () => import('./archive.js')) },
  repository: (_, registry) => (registry ? cargoRepository(registry) : []),
  commands: cargoCommands,
};
