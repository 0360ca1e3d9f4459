import { Unavailable } from '../../registry/outcome.js';
import type { GitHubHost } from './host.js';

export const isAllowListError = (error: unknown) =>
  error instanceof Unavailable && error.message.includes('IP allow list');

/**
 * An organization's IP allow list shuts a token out even of its public repositories, which stay
 * open to anonymous reads (https://github.com/cli/cli/issues/12150). So such an owner is read
 * without the token. Its private repositories are then unknown, never missing.
 */
export function withAnonymousFallback(
  signedIn: GitHubHost,
  anonymous: GitHubHost,
  { includePrivate, warn }: { includePrivate: boolean; warn: (message: string) => void },
): GitHubHost {
  const shutOut = new Set<string>();
  const reason = (owner: string) => `the IP allow list of ${owner} shuts the token out`;
  const privateUnknown = (owner: string) =>
    new Unavailable(`${reason(owner)}. Crawl from an allowed address to read private repositories`);

  function fallBack(owner: string, error: unknown): void {
    if (!isAllowListError(error)) throw error;
    if (!shutOut.has(owner))
      warn(`${reason(owner)}, so its public repositories are read without it.`);
    shutOut.add(owner);
  }

  return {
    async *list(owner) {
      try {
        if (!shutOut.has(owner)) yield* signedIn.list(owner);
      } catch (error) {
        fallBack(owner, error);
      }
      if (!shutOut.has(owner)) return;
      yield* anonymous.list(owner);
      if (includePrivate) throw privateUnknown(owner);
    },

    async find(owner, name) {
      try {
        if (!shutOut.has(owner)) return await signedIn.find(owner, name);
      } catch (error) {
        fallBack(owner, error);
      }
      const repository = await anonymous.find(owner, name);
      if (!repository && includePrivate) throw privateUnknown(owner);
      return repository;
    },
  };
}
