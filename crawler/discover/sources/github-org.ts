import { RateLimited, Unavailable } from '../../../registry/outcome.js';
import type { Package } from '../../../registry/schema.js';
import { repositoryName } from '../../../registry/urls.js';
import { UnknownOwner, type GitHubRepository } from '../../../transport/index.js';
import type { Source } from '../context.js';
import { githubCandidate } from '../git-remote.js';
import { hasPrefix, prefixHint } from '../prefix.js';
import type { Listing } from '../source.js';

/** The repositories of an organization or user whose names start with the prefix. */
export const githubOrg: Source = async ({ prefix, location: owner }, context, known) => {
  const host = await context.github();
  const listed = new Map<string | null | undefined, GitHubRepository>();
  const skipped = new Set<string | null | undefined>();
  const names: string[] = [];
  const consider = (repository: GitHubRepository) => {
    names.push(repository.name);
    const counts =
      repository.owner.toLowerCase() === owner.toLowerCase() &&
      hasPrefix(repository.name, prefix) &&
      (repository.isPublic || context.includePrivate);
    if (counts) listed.set(String(repository.id), repository);
    else skipped.add(String(repository.id));
  };
  const isUnseen = ({ status, repository }: Package) =>
    status !== 'missing' && !listed.has(repository?.id) && !skipped.has(repository?.id);

  let gap: Pick<Listing, 'incomplete' | 'limited'> = {};
  try {
    for await (const page of host.list(owner)) page.forEach(consider);
    // A deletion between two pages hides a neighbour, so each absence is checked by name.
    const unseen = known.filter(isUnseen).map((pkg) => repositoryName(pkg.repository?.url ?? ''));
    const again = await Promise.all(unseen.map((name) => host.find(owner, name)));
    again.filter((repository) => repository !== null).forEach(consider);
  } catch (error) {
    // An owner that has given packages before is a source that is down, not a typo.
    const isDown =
      error instanceof Unavailable || (error instanceof UnknownOwner && known.length > 0);
    if (!isDown) throw error;
    gap = { incomplete: error.message, limited: error instanceof RateLimited };
  }
  const candidates = [...listed.values()].map((repository) =>
    githubCandidate(repository.name.slice(prefix.length), repository),
  );
  return { candidates, ...gap, hint: prefixHint(prefix, names) };
};
