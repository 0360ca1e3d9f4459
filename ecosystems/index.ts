export { providersAmong, sharedModules, type Providers } from './providers.js';
export { contentsReader } from './read/read-contents.js';
export { manifestReader } from './read/read-manifest.js';
export { READER_VERSION, type Reading, type Subject } from './read/reading.js';
export { findStrayManifest } from './read/stray-manifest.js';
export {
  parsePkglist,
  type ListedPackage,
  type ListedRelease,
} from './scheme/black-hole/parse-pkglist.js';
export { pkglist, pkglistEntry } from './scheme/black-hole/write-pkglist.js';
export { userRange } from './shared/ranges/semver.js';
export { dependenciesOf } from './shared/tidy.js';
