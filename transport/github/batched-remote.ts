import * as z from 'zod';
import { formatTime } from '../../registry/index-file.js';
import { limits } from '../../registry/limits.js';
import { absent, found, Unavailable } from '../../registry/outcome.js';
import type { ObjectStore } from '../object-store.js';
import type { CommitRequest, GitRemote, OpenedCommit } from '../remote.js';
import { RequestFailed } from './api.js';
import type { RepositoryKey } from './batch-query.js';
import type { Batcher } from './batcher.js';
import { peeledSchema, tagsSchema, type Peeled } from './fragments.js';

/** Tags are checked before anything is read. */
const CHECK_RANK = -1;
const FULL_PAGE = 100;
/** For a repository whose tags are too heavy even in a query of their own. */
const LIGHT_PAGE = 20;

const headSchema = z.object({ target: peeledSchema.nullable() }).nullable();

interface Target {
  id: string;
  /** Null if it is no commit. */
  tree: string | null;
  date: string | null;
}

function timeOf(text: string | null | undefined): string | null {
  const time = new Date(text ?? NaN);
  return time.getFullYear() >= 0 && time.getFullYear() < 9999 ? formatTime(time) : null;
}

/** A repository on GitHub, read through queries that it shares with the others. */
export function batchedRemote(
  repository: RepositoryKey,
  batcher: Batcher,
  objectsOf: (repository: RepositoryKey, rank: number) => ObjectStore,
): GitRemote {
  let tags = new Map<string, Target>();
  let head: Target | null = null;

  function lookUp(id: string, rank: number): Promise<Peeled | null> {
    const selection = `object(oid: "${id}") { ...Peeled }`;
    return batcher.ask(repository, { selection, schema: peeledSchema.nullable(), weight: 1, rank });
  }

  async function peel(outer: Peeled): Promise<Target> {
    let object: Peeled | null = outer;
    while (object?.__typename === 'Tag')
      object = object.target ?? (await lookUp(object.oid, CHECK_RANK));
    if (!object) throw new Unavailable(`GitHub has lost the target of tag ${outer.oid}`);
    if (object.__typename === 'Commit' && !object.tree)
      throw new Unavailable('GitHub gave a commit with no tree');
    const date = timeOf(outer.tagger?.date) ?? timeOf(object.committedDate);
    return { id: object.oid, tree: object.tree?.oid ?? null, date };
  }

  /** The number of tags instead, if it is past the limit. */
  async function pageTags(
    expected: number,
    page: number,
  ): Promise<Map<string, Peeled | null> | number> {
    const listed = new Map<string, Peeled | null>();
    const totals = new Set<number>();
    for (let after = '', more = true; more;) {
      const selection = `refs(refPrefix: "refs/tags/", first: ${page}${after}) { ...Tags }`;
      const weight = Math.max(4, Math.min(page, expected - listed.size) / 5);
      const request = { selection, schema: tagsSchema, weight, rank: CHECK_RANK };
      const { nodes, pageInfo, totalCount } = await batcher.ask(repository, request);
      if (totalCount > limits.tags) return totalCount;
      const before = listed.size;
      for (const { name, target } of nodes) listed.set(name, target);
      totals.add((expected = totalCount));
      after = `, after: ${JSON.stringify(pageInfo.endCursor)}`;
      more = pageInfo.hasNextPage && listed.size > before;
    }
    // A tag deleted between two pages hides a neighbour, which would then look withdrawn.
    if (totals.size > 1 || !totals.has(listed.size)) {
      throw new Unavailable('its tags changed while they were being listed');
    }
    return listed;
  }

  async function targetOf({ tag, target }: CommitRequest, rank: number): Promise<Target | null> {
    const current = tag === null ? head : tags.get(tag);
    if (current?.id === target) return current;
    const object = await lookUp(target, rank);
    return object && peel(object);
  }

  async function listTags(expected: number, page: number): ReturnType<GitRemote['listTags']> {
    const selection = 'defaultBranchRef { target { ...Peeled } }';
    const [branch, listed] = await Promise.all([
      batcher.ask(repository, { selection, schema: headSchema, weight: 1, rank: CHECK_RANK }),
      pageTags(expected, page),
    ]);
    if (typeof listed === 'number') return { kind: 'too-many-tags', count: listed };
    head = branch?.target ? await peel(branch.target) : null;
    const peeled = [...listed].flatMap(([name, object]) =>
      object ? [peel(object).then((target) => [name, target] as const)] : [],
    );
    tags = new Map(await Promise.all(peeled));
    return found({
      head: head?.id ?? null,
      tags: [...tags].map(([name, { id, tree }]) => ({ name, target: id, notCommit: !tree })),
      // In GitHub's schema, `Ref.target` may be null.
      unresolved: [...listed.keys()].filter((name) => !tags.has(name)),
    });
  }

  return {
    listTags: (expected = 0) =>
      listTags(expected, FULL_PAGE).catch((error: unknown) => {
        if (error instanceof RequestFailed && error.heavy) return listTags(expected, LIGHT_PAGE);
        throw error;
      }),

    openCommits(wanted, rank) {
      const objects = objectsOf(repository, rank);
      return Promise.all(
        wanted.map(async (one): Promise<OpenedCommit> => {
          const target = await targetOf(one, rank);
          if (!target) return absent;
          const { id, tree, date } = target;
          if (tree === null) return { kind: 'not-a-commit' };
          return found({ commit: id, tree, date, objects });
        }),
      );
    },

    close: () => Promise.resolve(),
  };
}
