import { found, invalid, Unavailable } from '../../registry/outcome.js';
import { notACommit, tooManyTags } from '../../registry/tag-faults.js';
import { parseVersion } from '../../registry/versions.js';
import {
  githubArchiveUrl,
  localGitRemote,
  type ArchiveUrl,
  type GitHubRepository,
  type GitRemote,
} from '../../transport/index.js';
import type { Candidate, Remote } from './source.js';

/** Presents a git repository as the remote of a package. */
export function packageRemote(git: GitRemote, archiveUrl: ArchiveUrl = () => null): Remote {
  return {
    async offers(expected) {
      const listing = await git.listTags(expected);
      if (listing.kind === 'too-many-tags') return invalid(tooManyTags(listing.count));
      if (listing.kind === 'absent') return listing;
      const { head, tags, unresolved } = listing.value;
      // The release of a tag with no target is unknown, not withdrawn.
      const held = unresolved.map((name) => name.replace(/^v/, '')).filter(parseVersion);
      const incomplete = `GitHub gave no commit for the tag of ${held.join(', ')}`;
      return found({ kind: 'tags', head, tags, ...(held.length > 0 && { held, incomplete }) });
    },
    async open(wanted, rank) {
      return (await git.openCommits(wanted, rank)).map((opened, at) => {
        if (opened.kind === 'not-a-commit') return invalid(notACommit(wanted[at]?.tag ?? 'HEAD'));
        if (opened.kind === 'absent') return opened;
        return found({ ...opened.value, archive: archiveUrl(opened.value.commit) });
      });
    },
    archiveUrl,
    releases: git.releases,
    fetchCommits: (wanted) => git.fetchCommits(wanted),
    close: () => git.close(),
  };
}

/** A repository on this machine, outside any crawl. */
export const localRemote = (gitDir: string): Remote => packageRemote(localGitRemote(gitDir));

export function githubCandidate(name: string, repository: GitHubRepository): Candidate {
  const { id, url, archived, stars, license } = repository;
  return {
    name,
    repository: { url, id: String(id) },
    isPrivate: !repository.isPublic,
    archived,
    stars,
    about: {
      description: repository.description?.trim() || null,
      homepage: repository.homepage?.trim() || null,
      license: license && license !== 'NOASSERTION' ? license : null,
      keywords: repository.topics.toSorted(),
    },
    remote: packageRemote(repository.remote, githubArchiveUrl(url)),
  };
}

/** A remote that opens nothing, because looking it up has already decided what `offers` gives. */
export function stubRemote(offers: Remote['offers']): Remote {
  const open = () => Promise.reject(new Unavailable('it could not be looked up'));
  return { offers, open, archiveUrl: () => null, close: () => Promise.resolve() };
}
