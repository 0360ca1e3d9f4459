import { join } from 'node:path';
import { tokenSettings } from '../git/credentials.js';
import type { GitHosts } from '../git/hosts.js';
import { withAnonymousFallback } from './allow-list.js';
import type { GitHubApiOptions } from './api.js';
import type { GitHubHost, SoleRepository } from './host.js';

interface GitHubOptions extends GitHubApiOptions {
  includePrivate: boolean;
  git: GitHosts;
  /** OWNER/REPO, if the crawl checks no other. */
  only?: string;
  soleRepository?: SoleRepository;
  /** A folder for what the run learns. That is saved when `signal` aborts, at the run's end. */
  cache: string;
  warn: (message: string) => void;
}

/** Octokit and the queries are loaded only here, since many runs never reach GitHub. */
export async function connectGitHub(options: GitHubOptions): Promise<GitHubHost> {
  const { token, git, endpoints } = options;
  const [{ GitHubApi }, { restHost }, { graphqlHost }, { QueryMemory }] = await Promise.all([
    import('./api.js'),
    import('./rest-host.js'),
    import('./graphql-host.js'),
    import('./query-memory.js'),
  ]);
  const anonymous = restHost(new GitHubApi({ ...options, token: undefined }), git);
  if (!token) return anonymous;

  const memory = new QueryMemory(join(options.cache, 'github.json'));
  options.signal.addEventListener('abort', () => memory.save());
  const gitFor = (url: string) => {
    const isOnHost = url.startsWith(`${endpoints.webOrigin}/`);
    return git.fetched(url, { settings: isOnHost ? tokenSettings(url, token) : [] });
  };
  const signedIn = graphqlHost(new GitHubApi(options), { ...options, memory, gitFor });
  return withAnonymousFallback(signedIn, anonymous, options);
}
