import type { Ecosystem } from '../contract.js';
import { infoRkt } from './info-rkt.js';
import { racketModules } from './modules.js';

export const racket: Ecosystem = {
  id: 'racket',
  title: 'Racket',
  readerVersion: 2,
  manifests: [infoRkt],
  modules: racketModules,
  workspaces: {
    // Inside a package, an info.rkt describes a collection.
    isMember: (directory, root) => !root && !directory.includes('/'),
    nameOf: (directory) => directory,
    sharesTags: true,
  },
};
