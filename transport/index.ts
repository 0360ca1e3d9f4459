export { MAX_TAR_BYTES, readArchive, type Archive } from './archive/archive.js';
export { folderTreeId } from './archive/folder-tree.js';
export { folderSnapshot } from './folder-snapshot.js';
export { githubArchiveUrl, knownArchiveUrl, type ArchiveUrl } from './git/archive-urls.js';
export { confineGit, withConfinedGit } from './git/confine.js';
export { separateCredentials, tokenSettings } from './git/credentials.js';
export { fetchObjects, FetchTooLarge, isGone, packBytes } from './git/fetch-objects.js';
export { gitHosts, type GitHosts } from './git/hosts.js';
export { gitDirOf, localGitRemote } from './git/local-remote.js';
export { listRefs } from './git/refs.js';
export { GitError, runGit, type GitOptions } from './git/run-git.js';
export { connectGitHub } from './github/connect.js';
export { githubEndpoints, hostedName } from './github/endpoints.js';
export { UnknownOwner, type GitHubHost, type GitHubRepository } from './github/host.js';
export { Downloader } from './http/downloader.js';
export { Denied } from './http/exchange.js';
export { savedDownload, type Validators } from './http/cache.js';
export { parseWebUrl, refusalOf } from './http/untrusted-url.js';
export {
  describeObstacle,
  findInstallObstacle,
  selectPackageFiles,
  type InstallObstacle,
  type PathEntry,
} from './installable.js';
export { remembering, treeSnapshot, type ObjectStore } from './object-store.js';
export { findSnapshotObstacle } from './snapshot-obstacle.js';
export type { GitRemote, GitTag, HostedReleases, ReleaseAsset } from './remote.js';
export type { RequestCounts } from './request-counts.js';
export { THROTTLE_WAITS_MS, WaitBudget, withRetries, type WaitingEvent } from './retry.js';
export { readReleaseSource } from './archive/source-archive.js';
export { EMPTY_TREE } from './archive/tree.js';
export { writeTarGz, writeZip } from './archive/write.js';
export { openRawObjects } from './git/cat-file.js';
export { hashedObjects, objectStoreOf, UnreadableTree, type RawObjects } from './raw-objects.js';
export { listReleaseTree } from './release-tree.js';
