import * as z from 'zod';
import { objectId } from '../../registry/schema.js';

/** What is asked of GitHub, with the shapes of the answers below. Each may use later ones. */
const FRAGMENTS = {
  About: `on Repository {
    databaseId name url owner { login } description homepageUrl isArchived isPrivate visibility
    stargazerCount licenseInfo { spdxId } repositoryTopics(first: 20) { nodes { topic { name } } }
  }`,
  Tags: 'on RefConnection { totalCount pageInfo { hasNextPage endCursor } nodes { name target { ...Target } } }',
  Target: 'on GitObject { __typename oid ... on Tag { target { __typename oid } } }',
  Opened: 'on GitObject { ...Commit ... on Tag { tagger { date } message target { ...Commit } } }',
  Commit: 'on GitObject { __typename oid ... on Commit { committedDate tree { oid ...Entries } } }',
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

const objectSchema = z.object({ __typename: z.string(), oid: objectId });

export const targetSchema = objectSchema.extend({ target: objectSchema.optional() });

export const tagsSchema = z.object({
  totalCount: z.number(),
  pageInfo: pageInfoSchema,
  nodes: z.array(z.object({ name: z.string(), target: targetSchema.nullable() })),
});

export const entriesSchema = z.object({
  entries: z.array(
    z.object({ name: z.string(), mode: z.number(), oid: objectId, size: z.number() }),
  ),
});

const commitSchema = objectSchema.extend({
  committedDate: z.string().optional(),
  tree: entriesSchema.extend({ oid: objectId }).optional(),
});

export const openedSchema = commitSchema.extend({
  tagger: z.object({ date: z.string().nullable() }).nullish(),
  message: z.string().nullish(),
  target: commitSchema.optional(),
});

export const textSchema = z.object({ text: z.string().nullable() });
