import type { PackageReading } from '../../ecosystems/index.js';
import { namedByUrl } from '../../registry/archive-name.js';
import { TagshelfError } from '../../registry/errors.js';
import type { Contents } from '../../registry/schema.js';
import { rootReleases, splitTag } from '../../registry/tags.js';
import { withoutCredentials } from '../../registry/urls.js';
import {
  isUnmet,
  type LinkedEntry,
  type LockDependency,
  type PinnedEntry,
} from '../project/lock.js';
import { readFolder, readLinkedFolder, versionIn } from '../read-folder.js';
import type { Session } from '../session.js';
import { commitAt, refsAt, withFetcher } from '../store/store.js';
import {
  choiceOf,
  highestFirst,
  unknownDependenciesWarning,
  type Choice,
  type PackageOrigin,
} from './choice.js';

export type OriginRepository = NonNullable<PackageOrigin['repository']>;

/** A URL that the project names or trusts. */
export const namedRepository = (url: string): OriginRepository => ({
  source: null,
  url: withoutCredentials(url),
  target: { url },
});

function releasesAmong(refs: Map<string, string>) {
  const tags = [...refs]
    .filter(([ref]) => ref.startsWith('refs/tags/'))
    .map(([ref, target]) => ({ name: ref.slice('refs/tags/'.length), target }));
  return rootReleases(tags);
}

/** Makes lock entries of what no index describes, by fetching the files and reading them. */
export function unlistedReader(
  session: Session,
  linkDependencies: (contents: Contents, dependent: string) => LockDependency[],
) {
  const listings = new Map<string, Promise<Map<string, string>>>();
  function refsOf(name: string, { url, target }: OriginRepository) {
    const refs = listings.get(url) ?? refsAt(session, name, target);
    listings.set(url, refs);
    return refs;
  }

  function dependenciesIn({ contents }: PackageReading, name: string): LockDependency[] {
    const fault = contents.faults?.find(({ code }) => code === 'bad-manifest');
    if (fault) session.warn(`the dependencies of ${name} are unknown: ${fault.message}`);
    else if (contents.dependenciesUnknown) session.warn(unknownDependenciesWarning(name, contents));
    return linkDependencies(contents, name);
  }

  async function fetched(
    name: string,
    { target, ...place }: OriginRepository,
    commit: string | null,
    pinned: string | null = null,
  ): Promise<PinnedEntry> {
    const pin = { label: name, commit, tree: pinned, directory: place.directory };
    const { folder, tree } = await withFetcher(session, target, (fetch) => fetch(pin));
    const reading = await readFolder(folder, name, commit && place.url);
    const dependencies = dependenciesIn(reading, name);
    return { version: versionIn(reading), ...place, commit, tree, dependencies };
  }

  return {
    /** A locked entry, with its unmet dependencies looked up again in today's sources. */
    async relinked(name: string, from: OriginRepository, entry: PinnedEntry): Promise<PinnedEntry> {
      if (!entry.dependencies.some(isUnmet)) return entry;
      try {
        const { dependencies } = await fetched(name, from, entry.commit, entry.tree);
        return { ...entry, dependencies };
      } catch (error) {
        // It may be installed already, and then nothing else needs its files.
        if (error instanceof TagshelfError) return entry;
        throw error;
      }
    },

    async folder(name: string, link: string): Promise<LinkedEntry> {
      const { reading, version } = await readLinkedFolder(session, name, link);
      const { imports } = reading.contents;
      return { version, link, imports, dependencies: dependenciesIn(reading, name) };
    },

    async archive(name: string, url: string): Promise<PinnedEntry> {
      const entry = await fetched(name, namedRepository(url), null);
      const version = entry.version ?? namedByUrl(url).version;
      return version === null ? { ...entry, ref: 'archive' } : { ...entry, version };
    },

    /** Null if the repository has no such branch, tag or commit. */
    async ref(name: string, from: OriginRepository, ref: string): Promise<PinnedEntry | null> {
      const isCommit = /^[0-9a-f]{40}([0-9a-f]{24})?$/.test(ref);
      const refs = isCommit ? new Map([[ref, ref]]) : await refsOf(name, from);
      let commit = refs.get(ref) ?? refs.get(`refs/tags/${ref}`) ?? refs.get(`refs/heads/${ref}`);
      if (!commit && /^[0-9a-f]{7,}$/.test(ref)) {
        const isSha256 = [...refs.values()].some((id) => id.length === 64);
        commit =
          (await commitAt(session, name, from.target, { prefix: ref, isSha256 })) ?? undefined;
      }
      return commit ? { ...(await fetched(name, from, commit)), ref } : null;
    },

    refNames: async (name: string, from: OriginRepository) =>
      [...(await refsOf(name, from)).keys()].map((ref) => ref.replace(/^refs\/\w+\//, '')),

    /** Only a crawl can tell which package and folder a tag such as `core-v1.2` releases. */
    async warnOfLabelledTags(name: string, url: string): Promise<void> {
      const refs = [...((await listings.get(url))?.keys() ?? [])];
      const tag = refs
        .flatMap((ref) => /^refs\/tags\/(.*)/.exec(ref)?.[1] ?? [])
        .findLast((one) => splitTag(one).some(({ label }) => label !== ''));
      if (!tag) return;
      session.warn(
        `${name} is taken whole from its default branch, since a URL does not offer tags such as ${tag}. For those releases, run "tagshelf source add git:${url}", then install a package that "tagshelf search" lists.`,
      );
    },

    /** A repository's `v*` tags. Each is fetched only if the solver chooses it. */
    async releases(name: string, from: OriginRepository): Promise<Choice[]> {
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
