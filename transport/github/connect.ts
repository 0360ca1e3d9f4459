import type { GitHubHost } from '../../crawler/discover/context.js';
import { graphqlHost } from './graphql-host.js';
import { restHost } from './rest-host.js';
import { Transport, type TransportOptions } from './transport.js';

export function connect(
  options: TransportOptions & { includePrivate: boolean },
  overGit: Parameters<typeof restHost>[2],
): GitHubHost {
  const transport = new Transport(options);
  const apiUrl = options.endpoints.rest;
  return options.token
    ? graphqlHost(transport, apiUrl, options.includePrivate)
    : restHost(transport, apiUrl, overGit);
}
