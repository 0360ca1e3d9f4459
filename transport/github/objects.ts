import * as z from 'zod';
import { gitObjectId } from '../../registry/object-id.js';
import { Unavailable } from '../../registry/outcome.js';
import type { Entry } from '../../registry/snapshot.js';
import { entryKind, type ObjectStore } from '../object-store.js';
import type { GitHubApi } from './api.js';
import type { RepositoryKey } from './batch-query.js';
import type { Batcher } from './batcher.js';
import { entriesSchema, textSchema } from './fragments.js';

/** GraphQL cuts a blob's text here: https://github.com/sveltia/sveltia-cms/issues/950 */
const MAX_TEXT_BYTES = 512_000;
/** A full query then brings back 5 MB at most. */
const BYTES_PER_WEIGHT = 10_000;

/** Every repository has it, but need not store it. */
const EMPTY_TREE = gitObjectId('tree', Buffer.alloc(0));

const restBlobSchema = z.object({ content: z.string() });

export function treeEntries({ entries }: z.infer<typeof entriesSchema>): Entry[] {
  return entries.map(({ name, mode, oid, size }) => ({
    name,
    kind: entryKind(mode),
    id: oid,
    size,
  }));
}

/** GraphQL gives decoded text, so only bytes that hash to the blob's id are the file's. */
function bytesOf(text: string, id: string): Buffer | undefined {
  const matches = (bytes: Buffer) => gitObjectId('blob', bytes) === id;
  const plain = Buffer.from(text);
  if (matches(plain)) return plain;
  return [Buffer.from(`\uFEFF${text}`), Buffer.from(text, 'latin1')].find(matches);
}

/** Lets callers that ask for one object at the same time share the request, but not a failure. */
function sharedLoader<T>(): (id: string, load: () => Promise<T>) => Promise<T> {
  const inFlight = new Map<string, Promise<T>>();
  return (id, load) => {
    const shared = inFlight.get(id);
    if (shared) return shared.catch(load);
    const loading = load().finally(() => inFlight.delete(id));
    inFlight.set(id, loading);
    return loading;
  };
}

/** The objects of GitHub repositories, through shared queries. */
export function githubObjects(batcher: Batcher, api: GitHubApi) {
  const sharedTree = sharedLoader<Entry[]>();
  const sharedBlob = sharedLoader<Uint8Array>();

  async function blobByRest({ owner, name }: RepositoryKey, id: string): Promise<Uint8Array> {
    const { status, body } = await api.rest(`/repos/${owner}/${name}/git/blobs/${id}`);
    const bytes = Buffer.from(restBlobSchema.safeParse(body).data?.content ?? '', 'base64');
    if (gitObjectId('blob', bytes) === id) return bytes;
    throw new Unavailable(`GitHub answered ${status}, without the bytes of blob ${id}`);
  }

  return (repository: RepositoryKey, rank: number): ObjectStore => ({
    tree: (id) =>
      sharedTree(id, async () => {
        if (id === EMPTY_TREE) return [];
        const selection = `object(oid: "${id}") { ...Entries }`;
        const request = { selection, schema: entriesSchema, weight: 1, rank };
        return treeEntries(await batcher.ask(repository, request));
      }),
    blob: ({ id, size }) =>
      sharedBlob(id, async () => {
        if (size > MAX_TEXT_BYTES) return blobByRest(repository, id);
        const selection = `object(oid: "${id}") { ...Text }`;
        const weight = Math.max(1, size / BYTES_PER_WEIGHT);
        const { text } = await batcher.ask(repository, {
          selection,
          schema: textSchema,
          weight,
          rank,
        });
        return bytesOf(text ?? '', id) ?? blobByRest(repository, id);
      }),
  });
}
