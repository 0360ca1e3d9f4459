import * as z from 'zod';
import { TagshelfError } from '../../registry/errors.js';
import { limits } from '../../registry/limits.js';
import { found, Unavailable, type Found } from '../../registry/outcome.js';
import { objectId } from '../../registry/schema.js';
import type { GitRemote, GitTag, TagListing, TooManyTags } from '../remote.js';
import { RequestFailed } from './api.js';
import type { RepositoryKey } from './batch-query.js';
import { LISTING_RANK as rank, type Batcher } from './batcher.js';
import { tagsSchema, targetSchema } from './fragments.js';
import type { QueryMemory } from './query-memory.js';

/**
 * Tried in turn while a page is too heavy; at 0, git lists the tags. Pages of 25 can time out:
 * https://github.com/renovatebot/renovate/pull/45460
 */
const PAGE_SIZES = [100, 20, 5, 0];
/** For a repository of unknown size, so that a query for 100 of them stays light. */
const FIRST_PAGE = 20;
/** More pages than this cost more than one `git ls-remote`, which uses no quota. */
const MAX_PAGES = 10;
/** The same, where no other repository shares the queries. */
const MAX_PAGES_ALONE = 2;

const headSchema = z.object({ target: z.object({ oid: objectId }).nullable() }).nullable();

export interface TagQueries {
  repository: RepositoryKey & { id: number };
  batcher: Batcher;
  memory: QueryMemory;
  /** The same repository, over git. */
  git: () => GitRemote;
  /** It is the only repository that the crawl checks. */
  isAlone: boolean;
  /** Adds a request for this many releases to the first query. */
  listReleases: (count: number) => Promise<void>;
}

type Tags = Found<Omit<TagListing, 'head'>> | TooManyTags;

/** Lists a repository's tags, by name and id only, in the cheapest way that GitHub can answer. */
export async function listGitHubTags(
  queries: TagQueries,
  expectedTags: number | undefined,
): Promise<Found<TagListing> | TooManyTags> {
  const { repository, memory } = queries;
  const key = `tag page size of ${repository.id}`;
  const sizes = PAGE_SIZES.filter((size) => size <= (memory.get(key) ?? Infinity));
  for (const [failures, size] of sizes.entries()) {
    try {
      const listing = await listInPagesOf(size, queries, expectedTags);
      if (failures > 0) memory.set(key, size);
      return listing;
    } catch (error) {
      if (size === 0) memory.set(key, undefined);
      if (size === 0 || !(error instanceof RequestFailed && error.heavy)) throw error;
    }
  }
  throw new RangeError('There is no page size left to try');
}

async function listInPagesOf(size: number, queries: TagQueries, expectedTags: number | undefined) {
  const { repository, memory, listReleases } = queries;
  const countKey = `tag count of ${repository.id}`;
  const expected = memory.get(countKey) ?? expectedTags;
  const firstSize = expected === undefined ? Math.min(size, FIRST_PAGE) : size;
  const askedHead = headOf(queries);
  const [head, tags] = await Promise.all([
    askedHead,
    size === 0
      ? askedHead.then(() => tagsByGit(queries))
      : tagsByApi(queries, size, firstSize, expected ?? 0),
    // Without this list, each release counts as unknown and keeps its notes.
    size > 0 &&
      listReleases(firstSize).catch((error: unknown) => {
        if (!(error instanceof Unavailable)) throw error;
      }),
  ]);
  if (tags.kind !== 'found') return tags;
  const count = tags.value.tags.length;
  memory.set(countKey, count > FIRST_PAGE ? count : undefined);
  return found({ ...tags.value, head });
}

async function headOf({ repository, batcher }: TagQueries): Promise<string | null> {
  const selection = 'defaultBranchRef { target { oid } }';
  const branch = await batcher.ask(repository, { selection, schema: headSchema, weight: 1, rank });
  return branch?.target?.oid ?? null;
}

async function tagsByGit(queries: TagQueries): Promise<Tags> {
  const listing = await queries.git().listTags();
  if (listing.kind === 'absent') throw new Unavailable('GitHub lists it, but git cannot find it');
  // Git knows a repository only by name. Any query checks that the name still has the same id.
  await headOf(queries);
  return listing;
}

async function tagsByApi(
  queries: TagQueries,
  size: number,
  firstSize: number,
  expected: number,
): Promise<Tags> {
  const { repository, batcher } = queries;
  const askForPage = (first: number, cursor: string | null, remaining: number) => {
    const after = cursor === null ? '' : `, after: ${JSON.stringify(cursor)}`;
    return batcher.ask(repository, {
      selection: `refs(refPrefix: "refs/tags/", first: ${first}${after}) { ...Tags }`,
      schema: tagsSchema,
      weight: Math.max(4, Math.min(first, remaining) / 5),
      rank,
      pageKey: `the tags of ${repository.id}`,
    });
  };
  const isLong = (count: number) => count > size * (queries.isAlone ? MAX_PAGES_ALONE : MAX_PAGES);

  // Where git is likely to take over, the first page only has to count the tags.
  let page = await askForPage(isLong(expected) ? 1 : firstSize, null, expected);
  const total = page.totalCount;
  if (total > limits.tags) return { kind: 'too-many-tags', count: total };
  if (isLong(total)) {
    try {
      return await tagsByGit(queries);
    } catch (error) {
      // Git is failing or not installed, and the API can still do it.
      if (!(error instanceof Unavailable || error instanceof TagshelfError)) throw error;
    }
  }

  const refs = new Map(page.nodes.map(({ name, target }) => [name, target]));
  for (let before = 0; page.pageInfo.hasNextPage && page.totalCount === total;) {
    if (refs.size === before) break;
    before = refs.size;
    page = await askForPage(size, page.pageInfo.endCursor, total - before);
    for (const { name, target } of page.nodes) refs.set(name, target);
  }
  // A tag deleted between two pages hides a neighbour, which would then look withdrawn.
  if (page.totalCount !== total || refs.size !== total) {
    throw new Unavailable('its tags changed while they were being listed');
  }
  const tags = [...refs].flatMap(([name, target]) => (target ? peel(queries, name, target) : []));
  // In GitHub's schema, `Ref.target` may be null.
  const unresolved = [...refs].flatMap(([name, target]) => (target ? [] : name));
  return found({ tags: await Promise.all(tags), unresolved });
}

async function peel(
  { repository, batcher }: TagQueries,
  name: string,
  outer: z.infer<typeof targetSchema>,
): Promise<GitTag> {
  let object: typeof outer | null = outer;
  while (object?.__typename === 'Tag') {
    const selection: string = `object(oid: "${object.oid}") { ...Target }`;
    const request = { selection, schema: targetSchema.nullable(), weight: 1, rank };
    object = object.target ?? (await batcher.ask(repository, request));
  }
  if (!object) throw new Unavailable(`GitHub has lost the target of tag ${outer.oid}`);
  const annotation = object === outer ? undefined : outer.oid;
  return { name, target: object.oid, annotation, notCommit: object.__typename !== 'Commit' };
}
