import * as z from 'zod';
import { Unavailable } from '../../registry/outcome.js';
import type { HostedReleases, ReleaseAsset } from '../remote.js';
import type { GitHubApi } from './api.js';
import type { RepositoryKey } from './batch-query.js';
import { LISTING_RANK, type Batcher } from './batcher.js';

const releaseSchema = z.object({ isDraft: z.boolean(), updatedAt: z.iso.datetime() });
const recentSchema = z.object({
  pageInfo: z.object({ hasNextPage: z.boolean() }),
  nodes: z.array(releaseSchema.extend({ tagName: z.string() })),
});
const notesSchema = releaseSchema.extend({ description: z.string().nullable() });
const assetsSchema = releaseSchema.extend({
  releaseAssets: z.object({
    nodes: z.array(
      z.object({
        name: z.string(),
        downloadUrl: z.string(),
        updatedAt: z.string(),
        size: z.number(),
      }),
    ),
  }),
});

const restAssetsSchema = z.object({
  assets: z.array(z.object({ id: z.number(), name: z.string() })),
});

export type AssetDownload = (
  tag: string,
  asset: Omit<ReleaseAsset, 'download'>,
) => Promise<Buffer | null>;

/** A private repository gives its assets only through the REST API, by an id that GraphQL lacks. */
export function assetDownload(
  api: GitHubApi,
  { owner, name, isPublic }: RepositoryKey & { isPublic: boolean },
): AssetDownload {
  return async (tag, asset) => {
    if (isPublic) return api.download(asset.url, asset.size);
    const releases = `/repos/${owner}/${name}/releases`;
    const { status, body } = await api.rest(`${releases}/tags/${encodeURIComponent(tag)}`);
    if (status === 404) return null;
    const assets = restAssetsSchema.safeParse(body).data?.assets;
    if (!assets) throw new Unavailable(`GitHub answered ${status}, without the assets of ${tag}`);
    const id = assets.find((one) => one.name === asset.name)?.id;
    return id === undefined ? null : api.download(`${releases}/assets/${id}`, asset.size);
  };
}

/** A repository's GitHub releases. `listRecent` shares the query that lists its tags. */
export function githubReleases(
  repository: RepositoryKey,
  batcher: Batcher,
  download: AssetDownload,
): HostedReleases & { listRecent(count: number): Promise<void> } {
  let recent = new Map<string, string>();
  let hasMore = true;
  const updatedAt = (tag: string) => recent.get(tag) ?? (hasMore ? undefined : null);

  async function release<T extends { isDraft: boolean }>(
    tag: string,
    rank: number,
    fields: string,
    schema: z.ZodType<T>,
  ): Promise<T | null> {
    if (updatedAt(tag) === null) return null;
    const selection = `release(tagName: ${JSON.stringify(tag)}) { isDraft updatedAt ${fields} }`;
    const request = { selection, schema: schema.nullable(), weight: 1, rank };
    const answer = await batcher.ask(repository, request);
    return answer?.isDraft === false ? answer : null;
  }

  return {
    updatedAt,
    async listRecent(count) {
      const selection = `releases(first: ${count}, orderBy: { field: CREATED_AT, direction: DESC }) { pageInfo { hasNextPage } nodes { tagName isDraft updatedAt } }`;
      // These are rows with no git object behind them, and the tags' weight allows for them.
      const pageKey = `the tags of ${String(repository.id)}`;
      const request = { selection, schema: recentSchema, weight: 0, rank: LISTING_RANK, pageKey };
      const { nodes, pageInfo } = await batcher.ask(repository, request);
      const published = nodes.filter(({ isDraft }) => !isDraft);
      recent = new Map(published.map((node) => [node.tagName, node.updatedAt]));
      hasMore = pageInfo.hasNextPage;
    },
    async read(tag, rank) {
      const answer = await release(tag, rank, 'description', notesSchema);
      return answer && { notes: answer.description ?? '', updatedAt: answer.updatedAt };
    },
    async assets(tag, rank) {
      const fields = 'releaseAssets(first: 100) { nodes { name downloadUrl size updatedAt } }';
      const assets = (await release(tag, rank, fields, assetsSchema))?.releaseAssets.nodes ?? [];
      return assets.map(({ downloadUrl: url, ...facts }) => ({
        ...facts,
        url,
        download: () => download(tag, { ...facts, url }),
      }));
    },
  };
}
