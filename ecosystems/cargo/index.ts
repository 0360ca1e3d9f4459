import type { Ecosystem } from '../contract.js';
import { cargoToml } from './cargo-toml.js';

export const cargo: Ecosystem = {
  id: 'cargo',
  title: 'Cargo',
  readerVersion: 2,
  manifests: [cargoToml],
};
