import { limits } from '../../registry/limits.js';
import { found, invalid, Unavailable } from '../../registry/outcome.js';
import { fault } from '../../registry/problems.js';
import { splitTag } from '../../registry/tags.js';
import { count } from '../../registry/text.js';
import {
  githubArchiveUrl,
  localGitRemote,
  type ArchiveUrl,
  type GitHubRepository,
  type GitRemote,
} from '../../transport/index.js';
import { withEmoji } from './emoji.js';
import type { Candidate, Remote } from './source.js';

const NOT_A_COMMIT = fault('bad-tag', 'The tag does not point at a commit.', 'Tag a commit.');

const tooManyTags = (total: number) =>
  fault(
    'too-many-tags',
    `The repository has ${count(total, 'tag')}, past the limit of ${count(limits.tags, 'tag')}, so none was checked.`,
    'Keep tags that are not releases, such as those of builds, in another repository.',
  );

/** Presents a git repository as the remote of a package. */
export function packageRemote(git: GitRemote, archiveUrl: ArchiveUrl = () => null): Remote {
  return {
    async offers(expected) {
      const listing = await git.listTags(expected);
      if (listing.kind === 'too-many-tags') return invalid(tooManyTags(listing.count));
      if (listing.kind === 'absent') return listing;
      const { head, tags, unresolved } = listing.value;
      const held = unresolved.filter((name) => splitTag(name).length > 0);
      const incomplete =
        held.length > 0 ? `GitHub gave no commit for the tag ${held.join(', ')}` : undefined;
      return found({ kind: 'tags', head, tags, unresolved, incomplete });
    },
    async open(wanted, rank) {
      return (await git.openCommits(wanted, rank)).map((opened) => {
        if (opened.kind === 'not-a-commit') return invalid(NOT_A_COMMIT);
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
      description: withEmoji(repository.description ?? '').trim() || null,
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
