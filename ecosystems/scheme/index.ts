import type { Ecosystem } from '../contract.js';
import { packer } from '../shared/registries/packer.js';
import { pkgfile } from './black-hole/pkgfile.js';
import { writePkglist } from './black-hole/write-pkglist.js';
import { gambitInstructions } from './gambit-import.js';
import { akkuManifest } from './manifests/akku-manifest.js';
import { configScm } from './manifests/config-scm.js';
import { egg, eggMeta } from './manifests/egg.js';
import { gerbilPkg } from './manifests/gerbil-pkg.js';
import { packageScm } from './manifests/package-scm.js';
import { snowRepo } from './manifests/snow.js';
import { snowCommands, snowRepository } from './snow/repository.js';

export const scheme: Ecosystem = {
  id: 'scheme',
  title: 'Scheme',
  readerVersion: 2,
  manifests: [pkgfile, gerbilPkg, akkuManifest, packageScm, snowRepo, egg, eggMeta, configScm],
  modules: async () => (await import('./libraries/modules.js')).schemeModules,
  isDefault: true,
  install: gambitInstructions,
  repository: (packages, registry) => [
    ['pkglist', writePkglist(packages)],
    ...(registry ? snowRepository(registry) : []),
  ],
  archive: { pack: packer('Snow', () => import('./snow/archive.js')) },
  commands: snowCommands,
};

export {
  parsePkglist,
  type ListedPackage,
  type ListedRelease,
} from './black-hole/parse-pkglist.js';
