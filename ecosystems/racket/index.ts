import type { Ecosystem } from '../contract.js';
import { infoRkt } from './info-rkt.js';

export const racket: Ecosystem = {
  id: 'racket',
  title: 'Racket',
  readerVersion: 1,
  manifests: [infoRkt],
  workspaces: {
    // Inside a package, an info.rkt describes a collection. `NAME-test` holds the tests of NAME.
    isMember: (directory, root) => !root && !directory.includes('/') && !/-tests?$/.test(directory),
    nameOf: (directory) => directory,
    sharesTags: true,
  },
};
