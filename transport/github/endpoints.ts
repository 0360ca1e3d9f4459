import { UsageError } from '../../registry/errors.js';
import { repositoryAddress, withoutCredentials } from '../../registry/urls.js';

export interface GitHubEndpoints {
  rest: string;
  graphql: string;
  /** Where its repositories' pages and git URLs are. */
  webOrigin: string;
}

export function githubEndpoints(apiUrl = 'https://api.github.com'): GitHubEndpoints {
  const url = URL.canParse(apiUrl) ? new URL(apiUrl) : null;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    throw new UsageError(
      `"${withoutCredentials(apiUrl)}" is not an API URL. Give one such as https://HOST/api/v3, with no credentials.`,
    );
  }
  const rest = `${url.origin}${url.pathname.replace(/\/+$/, '')}`;
  const isServer = rest.endsWith('/api/v3');
  return {
    rest,
    graphql: `${isServer ? rest.slice(0, -'/v3'.length) : rest}/graphql`,
    webOrigin: isServer ? url.origin : url.origin.replace('//api.', '//'),
  };
}

/** The owner and name of a repository URL that is on this host; null for any other. */
export function hostedName(url: string, apiUrl: string | undefined): [string, string] | null {
  if (apiUrl !== undefined && !URL.canParse(apiUrl)) return null;
  const { host, path } = repositoryAddress(url);
  const web = new URL(githubEndpoints(apiUrl).webOrigin);
  const samePort = !/^https?:/i.test(url) || (URL.canParse(url) && new URL(url).port === web.port);
  const [owner, name, ...more] = path;
  return host === web.hostname && samePort && owner && name && more.length === 0
    ? [owner, name]
    : null;
}
