import * as z from 'zod';
import { Unavailable } from '../../registry/outcome.js';
import { RequestFailed, type GitHubApi } from './api.js';
import { BatchSize } from './batch-size.js';
import { batchedRemote } from './batched-remote.js';
import { Batcher, NoSuchRepository } from './batcher.js';
import { aboutSchema, pageInfoSchema, queryOf } from './fragments.js';
import { UnknownOwner, type GitHubHost, type GitHubRepository } from './host.js';
import { githubObjects } from './objects.js';

const MAX_PARTIAL_PAGE_ATTEMPTS = 3;

const pageSchema = z.object({
  repositories: z.object({ pageInfo: pageInfoSchema, nodes: z.array(z.unknown()) }),
});

/** GitHub with a token: everything shares GraphQL queries. */
export function graphqlHost(api: GitHubApi, includePrivate: boolean): GitHubHost {
  const batcher = new Batcher(api);
  const objects = githubObjects(batcher, api);
  const pageSize = new BatchSize(100);

  function repositoryOf(node: z.infer<typeof aboutSchema>): GitHubRepository {
    const repository = { owner: node.owner.login, name: node.name, id: node.databaseId };
    return {
      ...repository,
      url: node.url,
      isPublic: !node.isPrivate && node.visibility === 'PUBLIC',
      archived: node.isArchived,
      stars: node.stargazerCount,
      description: node.description,
      homepage: node.homepageUrl,
      license: node.licenseInfo?.spdxId,
      topics: node.repositoryTopics.nodes.map(({ topic }) => topic.name),
      remote: batchedRemote(repository, batcher, objects),
    };
  }

  /** One page, with the repositories that came whole and why any did not. */
  async function askForPage(owner: string, cursor: string | null, size: number) {
    // Oldest first, so that new repositories do not shift the pages.
    const page = `first: ${size}, after: ${JSON.stringify(cursor)}, orderBy: { field: CREATED_AT, direction: ASC }`;
    const which = `ownerAffiliations: [OWNER]${includePrivate ? '' : ', privacy: PUBLIC'}`;
    const selection = `repositoryOwner(login: ${JSON.stringify(owner)}) {
      repositories(${page}, ${which}) { pageInfo { hasNextPage endCursor } nodes { ...About } } }`;
    const { data, errors, ms } = await api.graphql(queryOf('List', selection), size > 1);
    if (data.repositoryOwner === null && errors.every(({ type }) => type === 'NOT_FOUND')) {
      throw new UnknownOwner(owner, api.url);
    }
    const reason = `GitHub said: ${errors[0]?.message ?? 'a listing of the wrong shape'}`;
    const listed = pageSchema.safeParse(data.repositoryOwner).data?.repositories;
    if (!listed || errors.some(({ type }) => type === 'RESOURCE_LIMITS_EXCEEDED')) {
      throw new RequestFailed(reason);
    }
    pageSize.succeeded(size, ms);
    const failedAt = new Set(errors.map(({ path }) => path?.[3]));
    const whole = listed.nodes.flatMap((node, at) =>
      failedAt.has(at) ? [] : (aboutSchema.safeParse(node).data ?? []),
    );
    return { ...listed.pageInfo, whole, gap: whole.length < listed.nodes.length ? reason : null };
  }

  async function readPage(owner: string, cursor: string | null) {
    for (let attempts = 0; ;) {
      const size = pageSize.current;
      try {
        const page = await askForPage(owner, cursor, size);
        if (page.gap === null || ++attempts === MAX_PARTIAL_PAGE_ATTEMPTS) return page;
      } catch (error) {
        if (!(error instanceof RequestFailed)) throw error;
        if (size === 1) {
          pageSize.reset();
          throw error;
        }
        pageSize.failed(size);
      }
    }
  }

  return {
    async *list(owner) {
      let gap: string | null = null;
      for (let cursor: string | null = null, more = true; more;) {
        const page = await readPage(owner, cursor);
        yield page.whole.map(repositoryOf);
        gap ??= page.gap;
        more = page.hasNextPage;
        if (more && page.endCursor === cursor)
          throw new Unavailable("GitHub's listing does not advance");
        cursor = page.endCursor;
      }
      if (gap !== null) throw new Unavailable(gap);
    },

    async find(owner, name) {
      try {
        const request = { selection: '...About', schema: aboutSchema, weight: 5, rank: -1 };
        return repositoryOf(await batcher.ask({ owner, name }, request));
      } catch (error) {
        if (error instanceof NoSuchRepository) return null;
        throw error;
      }
    },
  };
}
