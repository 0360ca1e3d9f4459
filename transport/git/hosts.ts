import pLimit, { type LimitFunction } from 'p-limit';
import type { Remote } from '../../crawler/discover/source.js';
import { repositoryAddress } from '../../registry/urls.js';
import { fetchedRemote, type FetchContext, type HostRecord } from './fetched-remote.js';
import { gitDirOf, localRemote } from './local-remote.js';
import { takingTurns } from './taking-turns.js';

const AT_ONCE = 24;
/** Fewer, so that a host that hangs leaves turns for the others. */
const AT_ONCE_A_HOST = 8;

/** All git work of one crawl, bounded for each host and as a whole. */
export function gitHosts(context: FetchContext) {
  const everyone = pLimit(AT_ONCE);
  const hosts = new Map<string, HostRecord & { turns: LimitFunction }>();

  function on(name: string, remoteOf: (host: HostRecord) => Remote): Remote {
    const host = hosts.get(name) ?? {
      hasAnswered: false,
      silences: 0,
      turns: pLimit(AT_ONCE_A_HOST),
    };
    hosts.set(name, host);
    return takingTurns(takingTurns(remoteOf(host), everyone), host.turns);
  }

  return {
    fetched: (url: string, archiveUrl: Remote['archiveUrl'], settings: string[] = []) =>
      on(URL.canParse(url) ? new URL(url).host : repositoryAddress(url).host, (host) =>
        fetchedRemote(url, archiveUrl, { ...context, host, settings }),
      ),
    local: (path: string) => {
      const gitDir = gitDirOf(path);
      return gitDir === null ? null : on('', () => localRemote(gitDir, { signal: context.signal }));
    },
  };
}
