import pLimit, { type LimitFunction } from 'p-limit';
import { getOrMake } from '../../registry/maps.js';
import { repositoryAddress } from '../../registry/urls.js';
import type { GitRemote } from '../remote.js';
import {
  fetchedRemote,
  type GitAccess,
  type GitFetchContext,
  type GitHostHealth,
} from './fetched-remote.js';
import { gitDirOf, localGitRemote } from './local-remote.js';

const MAX_CONCURRENT = 24;
/** Lower, so that a host that hangs leaves room for the others. */
const MAX_CONCURRENT_PER_HOST = 8;

/** Of scratch space, for objects that wait to be mirrored. */
const MAX_KEPT_BYTES = 2 * 2 ** 30;

export interface GitHosts {
  fetched(url: string, access?: GitAccess): GitRemote;
  /** Null if the folder is no git repository. */
  local(path: string): GitRemote | null;
}

/**
 * Makes the git remotes of one run, and limits how many work at once, for each host and in all.
 * With `keepsFetched`, what `openCommits` fetched outlasts `close`, for `fetchCommits` to use.
 */
export function gitHosts(context: GitFetchContext & { keepsFetched?: boolean }): GitHosts {
  let keptBytes = 0;
  const mayKeep = context.keepsFetched
    ? (bytes: number) => (keptBytes += bytes) <= MAX_KEPT_BYTES
    : undefined;
  const overall = pLimit(MAX_CONCURRENT);
  const hosts = new Map<string, GitHostHealth & { limit: LimitFunction }>();

  function onHost(name: string, remoteOf: (host: GitHostHealth) => GitRemote): GitRemote {
    const host = getOrMake(hosts, name, () => {
      return { hasAnswered: false, timeouts: 0, limit: pLimit(MAX_CONCURRENT_PER_HOST) };
    });
    return withinLimit(withinLimit(remoteOf(host), overall), host.limit);
  }

  return {
    fetched(url, access) {
      const name = URL.canParse(url) ? new URL(url).host : repositoryAddress(url).host;
      return onHost(name, (host) => fetchedRemote(url, { ...context, ...access, host, mayKeep }));
    },
    local(path) {
      const gitDir = gitDirOf(path);
      if (gitDir === null) return null;
      return onHost('', () => localGitRemote(gitDir, { signal: context.signal }));
    },
  };
}

/** A remote holds its slot from `openCommits` until `close`, which also bounds scratch space. */
function withinLimit(remote: GitRemote, limit: LimitFunction): GitRemote {
  let slot: Promise<() => void> | null = null;
  return {
    listTags: () => limit(() => remote.listTags()),
    async openCommits(wanted, rank) {
      slot ??= new Promise((acquired) => {
        void limit(() => new Promise<void>((release) => acquired(release)));
      });
      await slot;
      return remote.openCommits(wanted, rank);
    },
    fetchCommits: (wanted) =>
      slot ? remote.fetchCommits(wanted) : limit(() => remote.fetchCommits(wanted)),
    async close() {
      const release = await slot;
      slot = null;
      await remote.close().finally(release);
    },
  };
}
