import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

/** Outside production, graphql-js slows every type test to look for second copies of itself. */
function loadGraphql() {
  const before = process.env.NODE_ENV;
  process.env.NODE_ENV = 'production';
  const library = require('graphql');
  if (before === undefined) delete process.env.NODE_ENV;
  else process.env.NODE_ENV = before;
  return library;
}

export const graphql = loadGraphql();
let schema;

/** GitHub's published schema, built on first use. */
export function githubSchema() {
  if (schema) return schema;
  // Importing the package would build the schema once more, from JSON.
  const folder = new URL('../../../../node_modules/@octokit/graphql-schema/', import.meta.url);
  const text = readFileSync(new URL('schema.graphql', folder), 'utf8');
  // Descriptions are most of the text, and slow to parse.
  const bare = text.replace(/"""[^]*?"""/g, '');
  return (schema = graphql.buildSchema(bare, { assumeValid: true, noLocation: true }));
}
