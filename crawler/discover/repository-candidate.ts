import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { identityKeys, isSameRepository } from '../../registry/identity.js';
import { absent, Unavailable } from '../../registry/outcome.js';
import type { Package } from '../../registry/schema.js';
import { withoutCredentials } from '../../registry/urls.js';
import {
  GitError,
  githubArchiveUrl,
  hostedName,
  knownArchiveUrl,
  type gitHosts,
} from '../../transport/index.js';
import type { SourceContext } from './context.js';
import type { Candidate, Remote } from './source.js';

interface Means extends Pick<SourceContext, 'cwd' | 'github' | 'includePrivate'> {
  apiUrl: string | undefined;
  hasToken: boolean;
  overGit: ReturnType<typeof gitHosts>['fetched'];
  known: Package[];
}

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

/** GitHub asks git for a password whether a repository is private or gone; its API can tell. */
function orGone(remote: Remote, exists: () => Promise<boolean>): Remote {
  const offers = () =>
    remote.offers().catch(async (error: unknown) => {
      const wantsLogin = error instanceof GitError && /could not read Username/.test(error.stderr);
      if (wantsLogin && !(await exists())) return absent;
      throw error;
    });
  return { ...remote, offers };
}

/** Makes candidates of git URLs, choosing between GitHub's API and plain git for each. */
export function repositoryCandidates(means: Means): SourceContext['repository'] {
  const { cwd, github, apiUrl, overGit } = means;
  const withIds = means.known.filter(({ repository }) => repository?.id);
  const knownById = new Set(withIds.flatMap(({ repository }) => identityKeys(repository)));

  return async (name, location, settings) => {
    const isPath = !/^[^/]+:/.test(location);
    const url = isPath ? pathToFileURL(resolve(cwd, location)).href : location;
    const repository = { url: withoutCredentials(url), id: null };
    const plain = { name, repository, archived: false, about: {} };
    const hosted = hostedName(url, apiUrl);
    // The API knows nothing of a password in the URL or of an ssh key.
    const isAnonymous = /^http/i.test(url) && url === repository.url;
    if (!hosted || !(means.hasToken || isAnonymous)) {
      return { ...plain, remote: overGit(url, knownArchiveUrl(repository.url), settings) };
    }

    const find = async () => (await github()).find(...hosted);
    // With no token a look-up is dear, but an id that the index has must be checked.
    if (!means.hasToken && !identityKeys(repository).some((key) => knownById.has(key))) {
      const remote = overGit(url, githubArchiveUrl(url), settings);
      return { ...plain, remote: orGone(remote, async () => (await find()) !== null) };
    }
    try {
      const listed = await find();
      if (!listed) return { ...plain, remote: settled(() => Promise.resolve(absent)) };
      return listed.isPublic || means.includePrivate
        ? asListed(listed, name, repository.url)
        : null;
    } catch (error) {
      if (!(error instanceof Unavailable)) throw error;
      return { ...plain, remote: settled(() => Promise.reject(error)) };
    }
  };
}
