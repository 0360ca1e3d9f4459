import { RateLimited, Unavailable } from '../../../registry/outcome.js';
import { repositoryName } from '../../../registry/urls.js';
import { UnknownOwner, type GitHubRepository } from '../../../transport/index.js';
import type { Source } from '../context.js';
import { githubCandidate } from '../git-remote.js';
import { hasFullName, hasPrefix, prefixHint } from '../names.js';
import type { Listing } from '../source.js';

/** The repositories in which an organization keeps its profile and default files. */
const PROFILE = /^\.github(-private)?$/i;

/** The repositories of an organization or user whose names start with the prefix. */
export const githubOrg: Source = async ({ prefix, location: owner }, context, known) => {
  const { only, registryRepository, includePrivate } = context;
  const host = await context.github();
  const seen = new Map<string, GitHubRepository>();
  const see = (repository: GitHubRepository | null) =>
    repository && seen.set(String(repository.id), repository);
  const isInScope = (login: string, name: string) =>
    login.toLowerCase() === owner.toLowerCase() && hasPrefix(name, prefix);

  let gap: Pick<Listing, 'incomplete' | 'limited'> = {};
  try {
    if (only === undefined) {
      for await (const page of host.list(owner)) page.forEach(see);
      // A deletion between two pages hides a neighbour, so each absence is checked by name.
      const unseen = known
        .filter(({ status, repository }) => status !== 'missing' && !seen.has(repository?.id ?? ''))
        .map(({ repository }) => repositoryName(repository?.url ?? ''));
      (await Promise.all([...new Set(unseen)].map((name) => host.find(owner, name)))).forEach(see);
    } else {
      const [login = '', name = ''] = only.split('/');
      if (isInScope(login, name)) see(await host.find(login, name));
    }
  } catch (error) {
    // An owner that has given packages before is a source that is down, not a typo.
    const isDown =
      error instanceof Unavailable || (error instanceof UnknownOwner && known.length > 0);
    if (!isDown) throw error;
    gap = { incomplete: error.message, limited: error instanceof RateLimited };
  }

  // A registry that indexed its own branch would change with each of its commits, for ever.
  const isOmitted = ({ id, name, url }: GitHubRepository) =>
    (PROFILE.test(name) || hasFullName(url, registryRepository)) &&
    !known.some((pkg) => pkg.repository?.id === String(id) && pkg.versions.length > 0);
  const all = [...seen.values()];
  const candidates = all
    .filter((one) => isInScope(one.owner, one.name) && (one.isPublic || includePrivate))
    .filter((one) => !isOmitted(one))
    .map((one) => githubCandidate(one.name.slice(prefix.length), one));
  const omitted = all.filter(isOmitted).map(({ id }) => String(id));
  const names = all.map(({ name }) => name);
  return { candidates, omitted, ...gap, hint: only ? undefined : prefixHint(prefix, names) };
};
