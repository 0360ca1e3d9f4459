import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { withoutCredentials } from '../registry/urls.js';
import { githubArchiveUrl, knownArchiveUrl } from './git/archive-urls.js';
import { gitHosts } from './git/hosts.js';
import { githubEndpoints, hostedName } from './github/endpoints.js';
import { isSameRepository } from './history/identity.js';
import type { CrawlOptions, Spending } from './options.js';
import { absent, Unavailable } from './outcome.js';
import { Patience } from './patience.js';
import type { GitHubHost, SourceContext } from './sources/context.js';
import type { Candidate, Remote } from './sources/source.js';

/** The longest that a timer can run. */
const MOST_MS = 2 ** 31 - 1;

type Surroundings = Pick<SourceContext, 'cache' | 'scratch' | 'signal' | 'includePrivate'>;

/** Stands for a repository whose look-up has already told all that there is to tell. */
function settled(offers: Remote['offers']): Remote {
  const open = () => Promise.reject(new Unavailable('it could not be looked up'));
  return { offers, open, archiveUrl: () => null, close: () => Promise.resolve() };
}

/** Remembers the URL that a list gave, if GitHub says that the repository has since been renamed. */
function asListed(candidate: Candidate, name: string, url: string): Candidate {
  const { repository } = candidate;
  const isRenamed =
    repository && !isSameRepository({ url: repository.url, id: null }, { url, id: null });
  return {
    ...candidate,
    name,
    repository: isRenamed ? { ...repository, formerUrls: [url] } : repository,
  };
}

/** The ways to GitHub and to git that the sources of one crawl share, and what they have spent. */
export function openConnections(
  options: CrawlOptions,
  surroundings: Surroundings,
): { context: SourceContext; spent: Spending } {
  const { token, apiUrl, timeoutSeconds = 30, maxWaitSeconds = 900, onProgress } = options;
  const { signal, includePrivate } = surroundings;
  const cwd = resolve(options.cwd ?? '.');
  const spent: Spending = { graphql: 0, points: 0, rest: 0, git: 0, web: 0 };
  const shared = {
    ...surroundings,
    timeoutMs: Math.min(MOST_MS, timeoutSeconds * 1000),
    patience: new Patience(maxWaitSeconds, signal, (event) => onProgress?.(event)),
    countRequest: (kind: 'git' | 'web') => {
      spent[kind]++;
    },
  };
  const git = gitHosts(shared);

  let host: Promise<GitHubHost> | undefined;
  const github = () =>
    (host ??= import('./github/connect.js').then(({ connect }) =>
      connect({ ...shared, endpoints: githubEndpoints(apiUrl), token, spent }, git.fetched),
    ));

  async function repository(
    name: string,
    location: string,
    settings?: string[],
  ): Promise<Candidate | null> {
    const isPath = !/^[^/]+:/.test(location);
    const url = isPath ? pathToFileURL(resolve(cwd, location)).href : location;
    const plain = {
      name,
      repository: { url: withoutCredentials(url), id: null },
      archived: false,
      about: {},
    };
    const hosted = hostedName(url, apiUrl);
    if (!hosted || !token) {
      const archiveUrl = (hosted && /^http/.test(url) ? githubArchiveUrl : knownArchiveUrl)(
        plain.repository.url,
      );
      return { ...plain, remote: git.fetched(url, archiveUrl, settings) };
    }
    try {
      const listed = await (await github()).find(...hosted);
      if (!listed) return { ...plain, remote: settled(() => Promise.resolve(absent)) };
      return listed.isPublic || includePrivate
        ? asListed(listed, name, plain.repository.url)
        : null;
    } catch (error) {
      if (!(error instanceof Unavailable)) throw error;
      return { ...plain, remote: settled(() => Promise.reject(error)) };
    }
  }

  const context: SourceContext = {
    ...shared,
    cwd,
    github,
    repository,
    localRemote: git.local,
  };
  return { context, spent };
}
