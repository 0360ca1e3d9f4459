import type { Reading } from '../../ecosystems/index.js';
import { namedByUrl } from '../../registry/archive-name.js';
import { TagshelfError } from '../../registry/errors.js';
import type { Contents } from '../../registry/schema.js';
import { selectReleases } from '../../registry/tags.js';
import { withoutCredentials } from '../../registry/urls.js';
import type { Linked, Pinned, Requirement } from '../project/lock.js';
import { readFolder, readLinkedFolder, versionIn } from '../read-folder.js';
import type { Session } from '../session.js';
import { obtain, refsAt } from '../store/store.js';
import { choiceOf, type Choice, type Origin } from './choice.js';
import { highestFirst } from './listed-origin.js';

export type Repository = NonNullable<Origin['repository']>;

/** A URL that the project names or trusts. */
export const namedPlace = (url: string): Repository => ({
  source: null,
  url: withoutCredentials(url),
  route: { url },
});

function releasesAmong(refs: Map<string, string>) {
  const tags = [...refs]
    .filter(([ref]) => ref.startsWith('refs/tags/'))
    .map(([ref, target]) => ({ name: ref.slice('refs/tags/'.length), target }));
  return selectReleases(tags, [], false).offers;
}

/** Makes lock entries of what no index describes, by fetching the files and reading them. */
export function unlistedReader(
  session: Session,
  requirementsIn: (contents: Contents, asker: string) => Requirement[],
) {
  const listings = new Map<string, Promise<Map<string, string>>>();
  function refsOf(name: string, { url, route }: Repository) {
    const refs = listings.get(url) ?? refsAt(session, name, route);
    listings.set(url, refs);
    return refs;
  }

  function needsIn({ contents }: Reading, name: string): Requirement[] {
    const fault = contents.faults?.find(({ code }) => code === 'bad-manifest');
    if (fault) session.warn(`the dependencies of ${name} are unknown: ${fault.message}`);
    return requirementsIn(contents, name);
  }

  async function fetched(
    name: string,
    { route, ...place }: Repository,
    commit: string | null,
    pinned: string | null = null,
  ): Promise<Pinned> {
    const { folder, tree } = await obtain(session, { label: name, commit, tree: pinned }, route);
    const reading = await readFolder(folder, name, commit && place.url);
    const dependencies = needsIn(reading, name);
    return { version: versionIn(reading), ...place, commit, tree, dependencies };
  }

  return {
    /** A locked entry, with what it went without looked for again in today's sources. */
    async relinked(name: string, from: Repository, entry: Pinned): Promise<Pinned> {
      if (entry.dependencies.every((one) => one.package !== null)) return entry;
      try {
        const { dependencies } = await fetched(name, from, entry.commit, entry.tree);
        return { ...entry, dependencies };
      } catch (error) {
        // It may be installed already, and then nothing else needs its files.
        if (error instanceof TagshelfError) return entry;
        throw error;
      }
    },

    async folder(name: string, link: string): Promise<Linked> {
      const { reading, version } = await readLinkedFolder(session, name, link);
      const { imports } = reading.contents;
      return { version, link, imports, dependencies: needsIn(reading, name) };
    },

    async archive(name: string, url: string): Promise<Pinned> {
      const entry = await fetched(name, namedPlace(url), null);
      const version = entry.version ?? namedByUrl(url).version;
      return version === null ? { ...entry, ref: 'archive' } : { ...entry, version };
    },

    /** Null if the repository has no such branch or tag. */
    async ref(name: string, from: Repository, ref: string): Promise<Pinned | null> {
      const isCommit = /^[0-9a-f]{40}([0-9a-f]{24})?$/.test(ref);
      const refs = isCommit ? new Map([[ref, ref]]) : await refsOf(name, from);
      const commit = refs.get(ref) ?? refs.get(`refs/tags/${ref}`) ?? refs.get(`refs/heads/${ref}`);
      return commit ? { ...(await fetched(name, from, commit)), ref } : null;
    },

    refNames: async (name: string, from: Repository) =>
      [...(await refsOf(name, from)).keys()].map((ref) => ref.replace(/^refs\/\w+\//, '')),

    /** A repository's `v*` tags. Each is fetched only if the solver chooses it. */
    async releases(name: string, from: Repository): Promise<Choice[]> {
      const { source, url } = from;
      return releasesAmong(await refsOf(name, from))
        .map(({ version, target: commit }) => {
          const read = async () => ({ ...(await fetched(name, from, commit)), version });
          return choiceOf({ version, source, url, commit, tree: '', dependencies: [] }, { read });
        })
        .sort(highestFirst);
    },
  };
}
