import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { identityKeys, isSameRepository } from '../../registry/identity.js';
import { absent, Unavailable } from '../../registry/outcome.js';
import type { Package } from '../../registry/schema.js';
import { needsLogin, withoutCredentials } from '../../registry/urls.js';
import { GitError, githubArchiveUrl, hostedName, knownArchiveUrl } from '../../transport/index.js';
import type { CrawlOptions } from '../options.js';
import { refusesAnonymousGit } from './anonymous-git.js';
import type { SourceContext } from './context.js';
import { githubCandidate, packageRemote, stubRemote } from './git-remote.js';
import type { Candidate, Remote } from './source.js';

/** Remembers the URL that a list gave, if GitHub says that the repository has since been renamed. */
function withFormerUrl(candidate: Candidate, url: string): Candidate {
  const { repository } = candidate;
  const isRenamed =
    repository && !isSameRepository({ url: repository.url, id: null }, { url, id: null });
  return {
    ...candidate,
    repository: isRenamed ? { ...repository, formerUrls: [url] } : repository,
  };
}

/** GitHub asks git for a password whether a repository is private or gone; its API can tell. */
function absentIfGone(remote: Remote, exists: () => Promise<boolean>): Remote {
  const offers = () =>
    remote.offers().catch(async (error: unknown) => {
      if (error instanceof GitError && error.wantsLogin && !(await exists())) return absent;
      throw error;
    });
  return { ...remote, offers };
}

/** Makes candidates of git URLs, choosing between GitHub's API and plain git for each. */
export function repositoryCandidates(
  context: Omit<SourceContext, 'repository'>,
  { apiUrl, token }: Pick<CrawlOptions, 'apiUrl' | 'token'>,
  known: Package[],
): SourceContext['repository'] {
  const { cwd, github, git, includePrivate } = context;
  const withIds = known.filter(({ repository }) => repository?.id);
  const knownById = new Set(withIds.flatMap(({ repository }) => identityKeys(repository)));

  return async (name, location, settings) => {
    const isPath = !/^[^/]+:/.test(location);
    const url = isPath ? pathToFileURL(resolve(cwd, location)).href : location;
    const repository = { url: withoutCredentials(url), id: null };
    // The API knows nothing of a password in the URL or of an ssh key.
    const isAnonymous = /^http/i.test(url) && url === repository.url;
    const plain: Omit<Candidate, 'remote'> = {
      ...{ name, repository, isPrivate: needsLogin(url), archived: false, about: {} },
      // Unless `settings` confine it, git may log in with what the user has set up.
      ...(isAnonymous && !settings && { needsLogin: () => refusesAnonymousGit(url, context) }),
    };
    const hosted = hostedName(url, apiUrl);
    if (!hosted || !(token || isAnonymous)) {
      return {
        ...plain,
        remote: packageRemote(git.fetched(url, { settings }), knownArchiveUrl(repository.url)),
      };
    }

    const find = async () => (await github()).find(...hosted);
    // With no token GitHub allows 60 look-ups an hour, but an id that the index has must be checked.
    if (!token && !identityKeys(repository).some((key) => knownById.has(key))) {
      const remote = packageRemote(git.fetched(url, { settings }), githubArchiveUrl(url));
      return { ...plain, remote: absentIfGone(remote, async () => (await find()) !== null) };
    }
    try {
      const listed = await find();
      if (!listed) return { ...plain, remote: stubRemote(() => Promise.resolve(absent)) };
      return listed.isPublic || includePrivate
        ? withFormerUrl(githubCandidate(name, listed), repository.url)
        : null;
    } catch (error) {
      if (!(error instanceof Unavailable)) throw error;
      return { ...plain, remote: stubRemote(() => Promise.reject(error)) };
    }
  };
}
