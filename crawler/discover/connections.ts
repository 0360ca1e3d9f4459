import { resolve } from 'node:path';
import type { Package } from '../../registry/schema.js';
import { gitHosts, githubEndpoints, WaitBudget } from '../../transport/index.js';
import type { CrawlOptions, Spending } from '../options.js';
import type { GitHubHost, SourceContext } from './context.js';
import { repositoryCandidates } from './repository-candidate.js';

/** The longest that a timer can run. */
const MAX_MS = 2 ** 31 - 1;

type Surroundings = Pick<SourceContext, 'cache' | 'scratch' | 'signal' | 'includePrivate'>;

/** The ways to GitHub and to git that the sources of one crawl share, and what they have spent. */
export function openConnections(
  options: CrawlOptions,
  surroundings: Surroundings,
  known: Package[],
): { context: SourceContext; spent: Spending } {
  const { token, apiUrl, timeoutSeconds = 30, maxWaitSeconds = 900, onProgress } = options;
  const { signal, includePrivate } = surroundings;
  const cwd = resolve(options.cwd ?? '.');
  const spent: Spending = { graphql: 0, points: 0, rest: 0, git: 0, web: 0 };
  const shared = {
    ...surroundings,
    timeoutMs: Math.min(MAX_MS, timeoutSeconds * 1000),
    waitBudget: new WaitBudget(maxWaitSeconds, signal, (event) => onProgress?.(event)),
    countRequest: (kind: 'git' | 'web') => {
      spent[kind]++;
    },
  };
  const git = gitHosts(shared);

  let host: Promise<GitHubHost> | undefined;
  const github = () =>
    (host ??= import('../../transport/github/connect.js').then(({ connect }) =>
      connect({ ...shared, endpoints: githubEndpoints(apiUrl), token, spent }, git.fetched),
    ));

  const repository = repositoryCandidates({
    cwd,
    github,
    includePrivate,
    apiUrl,
    known,
    hasToken: Boolean(token),
    overGit: git.fetched,
  });

  const context: SourceContext = {
    ...shared,
    cwd,
    github,
    repository,
    localRemote: git.local,
  };
  return { context, spent };
}
