import { setMaxListeners } from 'node:events';
import { resolve } from 'node:path';
import { RateLimited } from '../../registry/outcome.js';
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
import type { SourceContext } from './context.js';
import { repositoryCandidates } from './repository-candidate.js';

/** The longest that a timer can run. */
const MAX_TIMER_MS = 2 ** 31 - 1;

/**
 * Time runs out as a quota does: every request and wait ends in `RateLimited`, so the steps of the
 * crawl keep what is whole and leave the rest to the next one.
 */
function withDeadline(signal: AbortSignal, seconds: number | undefined): AbortSignal {
  if (seconds === undefined) return signal;
  const deadline = new AbortController();
  const pass = () => deadline.abort(new RateLimited('the deadline passed'));
  const timer = setTimeout(pass, Math.min(MAX_TIMER_MS, seconds * 1000)).unref();
  signal.addEventListener('abort', () => clearTimeout(timer));
  const either = AbortSignal.any([signal, deadline.signal]);
  setMaxListeners(0, either);
  return either;
}

/** Sets up the connections to GitHub and git that the sources of one crawl share. */
export function openConnections(
  options: CrawlOptions,
  crawl: Pick<SourceContext, 'cache' | 'scratch' | 'signal' | 'includePrivate'>,
  known: Package[],
): { context: SourceContext; spent: RequestCounts } {
  const { token, apiUrl, timeoutSeconds = 30, maxWaitSeconds = 900, onProgress } = options;
  const spent = { graphql: 0, points: 0, rest: 0, git: 0, web: 0 };
  const signal = withDeadline(crawl.signal, options.deadlineSeconds);
  const shared = {
    ...crawl,
    signal,
    spent,
    apiUrl,
    only: options.only,
    registryRepository: options.registryRepository,
    warn: (message: string) => onProgress?.({ kind: 'warning', message }),
    cwd: resolve(options.cwd ?? '.'),
    timeoutMs: Math.min(MAX_TIMER_MS, timeoutSeconds * 1000),
    waitBudget: new WaitBudget(maxWaitSeconds, signal, (event) => onProgress?.(event)),
  };
  const git = gitHosts(shared);
  let host: Promise<GitHubHost> | undefined;
  const github = async () =>
    (host ??= connectGitHub({ ...shared, endpoints: githubEndpoints(apiUrl), token, git }));
  const context = { ...shared, git, github };
  const repository = repositoryCandidates(context, options, known);
  return { context: { ...context, repository }, spent };
}
