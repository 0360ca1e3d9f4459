import test from 'ava';
import Ajv from 'ajv/dist/2020.js';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSite } from '../../dist/index.js';
import { readConfig } from '../../dist/registry/config.js';
import { readContent, readIndex } from '../../dist/registry/data-folder.js';
import { parseInterface } from '../../dist/registry/interface.js';
import { contentIdsOf } from '../../dist/registry/lookup.js';
import { indexJsonSchema } from '../../dist/registry/schema.js';
import { projectRoot, readJson } from '../support/folders.js';
import { startRegistry } from '../support/registry.js';

// Users have folders like this one. Never regenerate it: fix the code that fails to open it.
const fixture = join(projectRoot, 'test/fixtures/format-1');
const stored = readJson(fixture, 'index.json');

test('every field, setting and content file of a format 1 folder opens', async (t) => {
  const index = await readIndex(fixture);
  t.like(index, stored);
  t.like(await readConfig(fixture), {
    title: 'Format 1',
    withdraw: ['clock@1.0'],
    accentColor: '#0b6e6e',
  });
  for (const id of index.packages.flatMap(contentIdsOf)) t.truthy(await readContent(fixture, id));
  const { modules } = parseInterface(
    await readContent(fixture, index.packages.at(-1).versions[1].interface),
  );
  t.deepEqual(modules[0].exports.toSorted(), ['ebb', 'flow', 'high', 'low']);
});

test('it meets the published schema, which allows new fields and refuses a lost pin', (t) => {
  const isValid = new Ajv({ validateFormats: false }).compile(JSON.parse(indexJsonSchema()));
  const index = structuredClone(stored);
  index.packages[0].versions[0].addedLater = true;
  t.true(isValid(index));
  delete index.packages[0].versions[0].tree;
  t.false(isValid(index));
});

test('a crawl and a build carry on from it', async (t) => {
  const { data, root, github, crawl, index } = await startRegistry(t);
  cpSync(fixture, data, { recursive: true });
  github.quota = { graphql: 0 };
  await crawl();
  t.like(index().packages, stored.packages);

  await buildSite({ data, out: join(root, 'site') });
  t.regex(readFileSync(join(root, 'site/packages/tide/index.html'), 'utf8'), /Tide 1\.2/);
  t.true(existsSync(join(root, 'site/packages/tides/index.html')));
});
