export { composerRange } from './composer/ranges.js';
export type { InstallInstruction } from './contract.js';
export { ecosystems } from './list.js';
export type {
  AssetRules,
  PackedRelease,
  ServedArchive,
  ServedRelease,
  ToolCommands,
} from './native-registry.js';
export { applyGitAttributes } from './read/git-attributes.js';
export { providersAmong, sharedModules, type Providers } from './providers.js';
export {
  ecosystemIdOf,
  ecosystemOf,
  hasOutdatedReading,
  READER_VERSION,
  spellVersion,
} from './read/formats.js';
export { loadPathOf, loadWarningOf } from './read/load-path.js';
export { declaresVersion } from './read/manifest-version.js';
export { manifestReader } from './read/read-manifest.js';
export { packageReader, type PackageReading } from './read/read-package.js';
export { findStrayManifest } from './read/stray-manifest.js';
export { WorkspaceReader, type Member } from './read/workspace.js';
export { repositoryFiles, servingEcosystem, toolCommands } from './repositories.js';
// The `pkglist:` source reads Black Hole's own format.
export { parsePkglist, type ListedPackage, type ListedRelease } from './scheme/index.js';
export { firstSentence } from './shared/first-sentence.js';
export type { PackageIdentity } from './shared/manifest.js';
export { userRange } from './shared/ranges/semver.js';
export { dependenciesOf, oneLine } from './shared/tidy.js';
