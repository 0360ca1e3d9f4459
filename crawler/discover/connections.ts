import { resolve } from 'node:path';
import type { Package } from '../../registry/schema.js';
import {
  connectGitHub,
  gitHosts,
  githubEndpoints,
  WaitBudget,
  type GitHubHost,
  type RequestCounts,
} from '../../transport/index.js';
import type { CrawlOptions } from '../options.js';
import { MAX_TIMER_MS } from '../run.js';
import type { SourceContext } from './context.js';
import { hasFullName } from './names.js';
import { repositoryCandidates } from './repository-candidate.js';

/** Sets up the connections to GitHub and git that the sources of one crawl share. */
export function openConnections(
  options: CrawlOptions,
  crawl: Pick<SourceContext, 'cache' | 'scratch' | 'signal' | 'includePrivate'> & {
    keepsFetched: boolean;
  },
  known: Package[],
): { context: SourceContext; spent: RequestCounts } {
  const { token, apiUrl, timeoutSeconds = 30, maxWaitSeconds = 900, onProgress } = options;
  const spent = { graphql: 0, points: 0, rest: 0, git: 0, web: 0 };
  const shared = {
    ...crawl,
    spent,
    apiUrl,
    only: options.only,
    registryRepository: options.registryRepository,
    warn: (message: string) => onProgress?.({ kind: 'warning', message }),
    cwd: resolve(options.cwd ?? '.'),
    timeoutMs: Math.min(MAX_TIMER_MS, timeoutSeconds * 1000),
    waitBudget: new WaitBudget(maxWaitSeconds, crawl.signal, (event) => onProgress?.(event)),
  };
  const git = gitHosts(shared);
  const { only } = options;
  const sole = only
    ? known.find((pkg) => hasFullName(pkg.repository?.url, only))?.repository
    : null;
  const soleRepository = sole?.id ? { id: Number(sole.id), url: sole.url } : undefined;
  let host: Promise<GitHubHost> | undefined;
  const github = async () =>
    (host ??= connectGitHub({
      ...shared,
      endpoints: githubEndpoints(apiUrl),
      token,
      git,
      soleRepository,
    }));
  const context = { ...shared, git, github };
  const repository = repositoryCandidates(context, options, known);
  return { context: { ...context, repository }, spent };
}
