import * as z from 'zod';
import { Unavailable } from '../../registry/outcome.js';
import type { GitRemote } from '../remote.js';
import { isAllowListError } from './allow-list.js';
import { RequestFailed, RETRY_IN_FULL, RETRY_THEN_SPLIT, type GitHubApi } from './api.js';
import { BatchSize } from './batch-size.js';
import { batchedRemote } from './batched-remote.js';
import { Batcher, LISTING_RANK, NoSuchRepository } from './batcher.js';
import { aboutSchema, pageInfoSchema, queryOf } from './fragments.js';
import {
  UnknownOwner,
  type GitHubHost,
  type GitHubRepository,
  type SoleRepository,
} from './host.js';
import { githubObjects } from './objects.js';
import type { QueryMemory } from './query-memory.js';
import { assetDownload } from './releases.js';
import { listByRest } from './rest-host.js';

interface GraphqlHostOptions {
  includePrivate: boolean;
  memory: QueryMemory;
  gitFor: (url: string) => GitRemote;
  only?: string;
  soleRepository?: SoleRepository;
}

const pageSchema = z.object({
  repositories: z.object({ pageInfo: pageInfoSchema, nodes: z.array(z.unknown()) }),
});

/** GitHub with a token: everything shares GraphQL queries. */
export function graphqlHost(
  api: GitHubApi,
  { includePrivate, memory, gitFor, only, soleRepository: sole }: GraphqlHostOptions,
): GitHubHost {
  const batcher = new Batcher(api, memory);
  const objects = githubObjects(batcher, api);
  const pageSize = new BatchSize(100, { memory, key: 'page of repositories' });

  function remoteOf(facts: Pick<GitHubRepository, 'owner' | 'name' | 'id' | 'url' | 'isPublic'>) {
    const { owner, name, id, url } = facts;
    const repository = { owner, name, id };
    const isAlone = only !== undefined;
    const queries = { repository, batcher, memory, isAlone, git: () => gitFor(`${url}.git`) };
    const download = assetDownload(api, facts);
    return batchedRemote(queries, (rank) => objects(repository, rank), download);
  }

  const withRemote = (facts: Omit<GitHubRepository, 'remote'>) => ({
    ...facts,
    remote: remoteOf(facts),
  });

  /** Asks for its tags now, so that they share the query that looks it up. */
  function listTagsEarly(repository: Parameters<typeof remoteOf>[0]): GitRemote {
    const remote = remoteOf(repository);
    const listing = remote.listTags(0);
    // Nobody waits for it if the repository turns out to be gone.
    listing.catch(() => undefined);
    return { ...remote, listTags: () => listing };
  }

  function repositoryOf(node: z.infer<typeof aboutSchema>): GitHubRepository {
    return withRemote({
      id: node.databaseId,
      owner: node.owner.login,
      name: node.name,
      url: node.url,
      isPublic: !node.isPrivate && node.visibility === 'PUBLIC',
      archived: node.isArchived,
      stars: node.stargazerCount,
      description: node.description,
      homepage: node.homepageUrl,
      license: node.licenseInfo?.spdxId,
      topics: node.repositoryTopics.nodes.map(({ topic }) => topic.name),
    });
  }

  /** One page, with the repositories that came whole. */
  async function askForPage(owner: string, cursor: string | null, size: number) {
    // Oldest first, so that new repositories do not shift the pages.
    const page = `first: ${size}, after: ${JSON.stringify(cursor)}, orderBy: { field: CREATED_AT, direction: ASC }`;
    const which = `ownerAffiliations: [OWNER]${includePrivate ? '' : ', privacy: PUBLIC'}`;
    const selection = `repositoryOwner(login: ${JSON.stringify(owner)}) {
      repositories(${page}, ${which}) { pageInfo { hasNextPage endCursor } nodes { ...About } } }`;
    const retries = size > 1 ? RETRY_THEN_SPLIT : RETRY_IN_FULL;
    const { data, errors, ms } = await api.graphql(queryOf('List', selection), retries);
    if (data.repositoryOwner === null && errors.every(({ type }) => type === 'NOT_FOUND')) {
      throw new UnknownOwner(owner, api.url);
    }
    const reason = `GitHub said: ${errors[0]?.message ?? 'a listing of the wrong shape'}`;
    const listed = pageSchema.safeParse(data.repositoryOwner).data?.repositories;
    const isTooHeavy = errors.some(({ type }) => type === 'RESOURCE_LIMITS_EXCEEDED');
    const failure = new RequestFailed(reason);
    if (!listed || isTooHeavy || isAllowListError(failure)) throw failure;
    pageSize.succeeded(size, ms);
    const failedAt = new Set(errors.map(({ path }) => path?.[3]));
    const whole = listed.nodes.flatMap((node, at) =>
      failedAt.has(at) ? [] : (aboutSchema.safeParse(node).data ?? []),
    );
    return { ...listed.pageInfo, whole, hasGap: whole.length < listed.nodes.length };
  }

  async function readPage(owner: string, cursor: string | null) {
    for (;;) {
      const size = pageSize.current;
      try {
        return await askForPage(owner, cursor, size);
      } catch (error) {
        if (!(error instanceof RequestFailed) || isAllowListError(error)) throw error;
        if (size === 1) {
          pageSize.reset();
          return null;
        }
        pageSize.failed(size);
      }
    }
  }

  return {
    async *list(owner) {
      const seen = new Set<number>();
      let hasGap = false;
      for (let cursor: string | null = null, more = true; more;) {
        const page = await readPage(owner, cursor);
        hasGap ||= page?.hasGap ?? true;
        if (!page) break;
        for (const { databaseId } of page.whole) seen.add(databaseId);
        yield page.whole.map(repositoryOf);
        more = page.hasNextPage;
        if (more && page.endCursor === cursor)
          throw new Unavailable("GitHub's listing does not advance");
        cursor = page.endCursor;
      }
      if (!hasGap) return;
      // GraphQL does not name a repository that it fails on. REST does, so that one fails alone.
      for await (const page of listByRest(api, owner, includePrivate)) {
        yield page.filter(({ id }) => !seen.has(id)).map(withRemote);
      }
    },

    async find(owner, name) {
      try {
        const request = {
          selection: '...About',
          schema: aboutSchema,
          weight: 5,
          rank: LISTING_RANK,
        };
        const isSole = sole?.url.toLowerCase().endsWith(`/${owner}/${name}`.toLowerCase());
        // Assets can always be fetched as a private repository's are.
        const early =
          sole && isSole && listTagsEarly({ ...sole, owner, name, isPublic: !includePrivate });
        const found = repositoryOf(await batcher.ask({ owner, name }, request));
        const isAsKnown = early && found.id === sole.id && found.url === sole.url;
        return isAsKnown ? { ...found, remote: early } : found;
      } catch (error) {
        if (error instanceof NoSuchRepository) return null;
        throw error;
      }
    },
  };
}
