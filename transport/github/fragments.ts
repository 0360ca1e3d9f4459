import * as z from 'zod';
import { objectId } from '../../registry/schema.js';

const peeling = (inner: string) => `__typename oid ...Pin ... on Tag { tagger { date } ${inner} }`;

/** What the crawl asks of GitHub. Below each is the shape that it must come back in. */
const FRAGMENTS = {
  About: `on Repository {
    databaseId name url owner { login } description homepageUrl isArchived isPrivate visibility
    stargazerCount licenseInfo { spdxId } repositoryTopics(first: 20) { nodes { topic { name } } }
  }`,
  Tags: 'on RefConnection { totalCount pageInfo { hasNextPage endCursor } nodes { name target { ...Peeled } } }',
  Peeled: `on GitObject { ${peeling(`target { ${peeling('target { __typename oid ...Pin }')} }`)} }`,
  Pin: 'on Commit { committedDate tree { oid } }',
  Entries: 'on Tree { entries { name mode oid size } }',
  Text: 'on Blob { text }',
};

/** A whole query: GitHub refuses one that defines a fragment and does not use it. */
export function queryOf(name: string, selection: string): string {
  let query = `query ${name} { ${selection} rateLimit { cost } }`;
  for (const [fragment, body] of Object.entries(FRAGMENTS)) {
    if (query.includes(`...${fragment} `)) query += `\nfragment ${fragment} ${body}`;
  }
  return query;
}

export const pageInfoSchema = z.object({
  hasNextPage: z.boolean(),
  endCursor: z.string().nullable(),
});

export const aboutSchema = z.object({
  databaseId: z.number(),
  name: z.string(),
  url: z.string(),
  owner: z.object({ login: z.string() }),
  description: z.string().nullable(),
  homepageUrl: z.string().nullable(),
  isArchived: z.boolean(),
  isPrivate: z.boolean(),
  visibility: z.string(),
  stargazerCount: z.number(),
  licenseInfo: z.object({ spdxId: z.string().nullable() }).nullable(),
  repositoryTopics: z.object({
    nodes: z.array(z.object({ topic: z.object({ name: z.string() }) })),
  }),
});

export interface Peeled {
  __typename: string;
  oid: string;
  committedDate?: string;
  tree?: { oid: string };
  tagger?: { date: string | null } | null;
  target?: Peeled;
}

const layerSchema = z.object({
  __typename: z.string(),
  oid: objectId,
  committedDate: z.string().optional(),
  tree: z.object({ oid: objectId }).optional(),
  tagger: z.object({ date: z.string().nullable() }).nullish(),
});

export const peeledSchema: z.ZodType<Peeled> = layerSchema.extend({
  target: layerSchema.extend({ target: layerSchema.optional() }).optional(),
});

export const tagsSchema = z.object({
  totalCount: z.number(),
  pageInfo: pageInfoSchema,
  nodes: z.array(z.object({ name: z.string(), target: peeledSchema.nullable() })),
});

export const entriesSchema = z.object({
  entries: z.array(
    z.object({ name: z.string(), mode: z.number(), oid: objectId, size: z.number() }),
  ),
});

export const textSchema = z.object({ text: z.string().nullable() });
