import type { Ecosystem } from '../contract.js';
import { packer } from '../shared/registries/packer.js';
import { goMod } from './go-mod.js';
import { goCommands, goRepository } from './repository.js';

export const go: Ecosystem = {
  id: 'go',
  title: 'Go',
  readerVersion: 2,
  manifests: [goMod],
  // Packages may not import each other in a cycle, but modules may.
  allowsCycles: true,
  // The go command ignores these folders, and nobody else can import from `internal`.
  workspaces: {
    isMember: (directory) => !/(?:^|\/)(?:_|(?:testdata|internal)(?:\/|$))/.test(directory),
  },
  archive: { attributes: 'checkout', pack: packer('Go', () => import('./archive.js')) },
  repository: (_, registry) => (registry ? goRepository(registry) : []),
  commands: goCommands,
};
