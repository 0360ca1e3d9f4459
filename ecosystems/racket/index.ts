import type { Ecosystem } from '../contract.js';
import { packer } from '../shared/registries/packer.js';
import { infoRkt } from './info-rkt.js';
import { racketCommands, racketRepository } from './repository.js';

export const racket: Ecosystem = {
  id: 'racket',
  title: 'Racket',
  readerVersion: 2,
  manifests: [infoRkt],
  modules: async () => (await import('./modules.js')).racketModules,
  workspaces: {
    // Inside a package, an info.rkt describes a collection.
    isMember: (directory, root) => !root && !directory.includes('/'),
    nameOf: (directory) => directory,
    sharesTags: true,
  },
  archive: { pack: packer('raco', () => import('./archive.js')) },
  repository: (_, registry) => (registry ? racketRepository(registry) : []),
  commands: racketCommands,
};
