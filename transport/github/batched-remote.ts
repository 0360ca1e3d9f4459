import { TagshelfError } from '../../registry/errors.js';
import { formatTime } from '../../registry/index-file.js';
import { getOrMake } from '../../registry/maps.js';
import { absent, found, Unavailable } from '../../registry/outcome.js';
import { objectId } from '../../registry/schema.js';
import type { ObjectStore } from '../object-store.js';
import type { CommitRequest, GitRemote, GitTag, OpenedCommit } from '../remote.js';
import { entriesSchema, openedSchema } from './fragments.js';
import { treeEntries } from './objects.js';
import { githubReleases, type AssetDownload } from './releases.js';
import { listGitHubTags, type TagQueries } from './tags.js';

const folderSchema = entriesSchema.partial().extend({ oid: objectId }).nullable();

/** `a` and `a/b`, for `a/b`. */
const pathsTo = (folder: string) =>
  folder.split('/').map((_, at, names) => names.slice(0, at + 1).join('/'));

function timeOf(text: string | null | undefined): string | null {
  const time = new Date(text ?? NaN);
  return time.getFullYear() >= 0 && time.getFullYear() < 9999 ? formatTime(time) : null;
}

/**
 * A repository on GitHub, read through queries that it shares with the others. One that `isAlone`
 * would pay a query for each level of folders, so git fetches its commits, as the mirror does anyway.
 */
export function batchedRemote(
  queries: Omit<TagQueries, 'listReleases'>,
  objectsOf: (rank: number) => ObjectStore,
  download: AssetDownload,
): GitRemote {
  const { repository, batcher, isAlone } = queries;
  const releases = githubReleases(repository, batcher, download);
  let git: GitRemote | undefined;
  let annotated = new Map<string | null, GitTag>();

  function annotationOf({ tag, target }: CommitRequest): string | undefined {
    const listed = annotated.get(tag);
    return listed?.target === target ? listed.annotation : undefined;
  }

  let hasGitFailed = false;
  /** Null if git is failing or not installed, and the API has to do it. */
  async function openByGit(wanted: CommitRequest[], rank: number) {
    try {
      const requests = wanted.map((one) => ({ ...one, annotation: annotationOf(one) }));
      return await (git ??= queries.git()).openCommits(requests, rank);
    } catch (error) {
      if (!(error instanceof Unavailable || error instanceof TagshelfError)) throw error;
      hasGitFailed = true;
      return null;
    }
  }

  /** One request gives the tag's date and message, the commit, and its root folder. */
  function lookUp(id: string, rank: number) {
    const selection = `object(oid: "${id}") { ...Opened }`;
    return batcher.ask(repository, { selection, schema: openedSchema.nullable(), weight: 1, rank });
  }

  /** By path, which spares a request for each level on the way there. */
  function lookUpFolder(commit: string, path: string, rank: number) {
    const selection = `object(expression: ${JSON.stringify(`${commit}:${path}`)}) { oid ...Entries }`;
    return batcher.ask(repository, { selection, schema: folderSchema, weight: 1, rank });
  }

  return {
    releases,

    async listTags(expectedTags) {
      const listReleases = (count: number) => releases.listRecent(count);
      const listing = await listGitHubTags({ ...queries, listReleases }, expectedTags);
      const tags = listing.kind === 'found' ? listing.value.tags : [];
      annotated = new Map(tags.filter((tag) => tag.annotation).map((tag) => [tag.name, tag]));
      return listing;
    },

    async openCommits(wanted, rank) {
      const fetched = isAlone && !hasGitFailed && (await openByGit(wanted, rank));
      if (fetched) return fetched;
      const asked = new Map<string, ReturnType<typeof lookUp>>();
      const load = (id: string) => getOrMake(asked, id, () => lookUp(id, rank));
      const trees = new Map<string, ReturnType<typeof treeEntries>>();
      const store = objectsOf(rank);
      const objects = { ...store, tree: async (id: string) => trees.get(id) ?? store.tree(id) };

      async function open(request: CommitRequest): Promise<OpenedCommit> {
        const { target } = request;
        const id = annotationOf(request);
        const annotation = id === undefined ? null : await load(id);
        const commit = annotation?.target?.oid === target ? annotation.target : await load(target);
        if (!commit) return absent;
        if (commit.__typename !== 'Commit') return { kind: 'not-a-commit' };
        if (!commit.tree) throw new Unavailable('GitHub gave a commit with no tree');
        trees.set(commit.tree.oid, treeEntries(commit.tree));
        const date = timeOf(annotation?.tagger?.date) ?? timeOf(commit.committedDate);
        const tagMessage = annotation?.message ?? undefined;
        return found({ commit: target, tree: commit.tree.oid, date, tagMessage, objects });
      }
      const preloads = wanted.flatMap(({ target, folders = [] }) =>
        [...new Set(folders.flatMap(pathsTo))].map(async (path) => {
          const { oid, entries } = (await lookUpFolder(target, path, rank)) ?? {};
          if (oid && entries) trees.set(oid, treeEntries({ entries }));
        }),
      );
      // A folder that failed is asked for again if it is needed.
      const [opened] = await Promise.all([
        Promise.all(wanted.map(open)).finally(() => asked.clear()),
        Promise.allSettled(preloads),
      ]);
      return opened;
    },

    fetchCommits: (wanted) => (git ??= queries.git()).fetchCommits(wanted),

    close: async () => git?.close(),
  };
}
