import { invalid, orUnknown, Unavailable } from '../../../registry/outcome.js';
import { fault, problemOf } from '../../../registry/problems.js';
import type { Fault, Package } from '../../../registry/schema.js';
import { withoutCredentials } from '../../../registry/urls.js';
import { confineGit, withConfinedGit, type Downloader } from '../../../transport/index.js';
import type { SourceContext } from '../context.js';
import { stubRemote } from '../git-remote.js';
import type { Candidate, Listing, Remote } from '../source.js';
import { refusedUrl, describeUrl } from './bad-entry.js';

export interface ListedRepository {
  name: string;
  url: string;
  listedBy: string;
  /** The package that this entry gave before. */
  known: Package | undefined;
}

/** What a git URL in an untrusted list adds to the listing. */
export async function listedRepository(
  entry: ListedRepository,
  web: Downloader,
  context: SourceContext,
): Promise<Listing> {
  const { name, url, listedBy, known } = entry;
  const bad = (why: Fault) => ({ candidates: [], problems: [problemOf(why, name)] });
  // A package that the index has goes missing instead.
  const notFound = known
    ? null
    : fault('bad-entry', `${describeUrl(url)} is no public repository.`, 'Correct the URL.');

  const confined = await orUnknown(confineGit(web, url, listedBy));
  if (confined.kind === 'unknown') return { candidates: [unreachable(entry, confined.reason)] };
  if (confined.kind === 'refused') return bad(refusedUrl(url, confined.reason));
  const candidate = await context.repository(name, url, confined.value);
  if (!candidate) return notFound ? bad(notFound) : { candidates: [] };

  let { remote } = candidate;
  const following: Remote = {
    async offers(expected) {
      const offers = await withConfinedGit(web, url, listedBy, async (settings) => {
        const isRedirected = settings.join() !== confined.value.join();
        if (isRedirected)
          remote = (await context.repository(name, url, settings))?.remote ?? remote;
        return remote.offers(expected);
      });
      if (offers.kind === 'refused') return invalid(refusedUrl(url, offers.reason));
      return offers.value.kind === 'absent' && notFound ? invalid(notFound) : offers.value;
    },
    open: (wanted, rank) => remote.open(wanted, rank),
    archiveUrl: (commit) => remote.archiveUrl(commit),
    releases: remote.releases,
    fetchCommits: async (wanted) => remote.fetchCommits?.(wanted) ?? null,
    close: () => remote.close(),
  };
  return { candidates: [{ ...candidate, remote: following }] };
}

/** Keeps the package's name and history, without making the whole list incomplete. */
function unreachable({ name, url, known }: ListedRepository, reason: string): Candidate {
  return {
    name,
    repository: known ? known.repository : { url: withoutCredentials(url), id: null },
    archived: false,
    about: {},
    remote: stubRemote(() => Promise.reject(new Unavailable(reason))),
  };
}
