import type { GitHosts } from '../git/hosts.js';
import type { GitHubApiOptions } from './api.js';
import type { GitHubHost } from './host.js';

/** Octokit and the queries are loaded only here, since many runs never reach GitHub. */
export async function connectGitHub(
  options: GitHubApiOptions & { includePrivate: boolean; git: GitHosts },
): Promise<GitHubHost> {
  const { GitHubApi } = await import('./api.js');
  const api = new GitHubApi(options);
  return options.token
    ? (await import('./graphql-host.js')).graphqlHost(api, options.includePrivate)
    : (await import('./rest-host.js')).restHost(api, options.git);
}
