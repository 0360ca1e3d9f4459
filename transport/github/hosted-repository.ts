import { UnknownOwner, type HostedRepository } from '../../crawler/discover/context.js';
import type { Remote } from '../../crawler/discover/source.js';

/** What both of GitHub's APIs say of a repository. */
export interface Facts {
  id: number;
  owner: string;
  name: string;
  url: string;
  isPublic: boolean;
  archived: boolean;
  stars: number;
  description: string | null | undefined;
  homepage: string | null | undefined;
  license: string | null | undefined;
  topics: string[];
}

export function hostedRepository(facts: Facts, remote: Remote): HostedRepository {
  const { id, owner, name, url, isPublic, archived, stars, license } = facts;
  const about = {
    description: facts.description?.trim() || null,
    homepage: facts.homepage?.trim() || null,
    license: license && license !== 'NOASSERTION' ? license : null,
    keywords: facts.topics.toSorted(),
  };
  return {
    owner,
    name,
    isPublic,
    archived,
    stars,
    about,
    remote,
    repository: { url, id: String(id) },
  };
}

export function unknownOwner(owner: string, apiUrl: string): UnknownOwner {
  return new UnknownOwner(
    `${new URL(apiUrl).host} has no organization or user "${owner}". Check the source's spelling, and --api-url for GitHub Enterprise.`,
  );
}
