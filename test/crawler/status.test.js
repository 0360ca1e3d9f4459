import test from 'ava';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSite } from '../../dist/site/build-site.js';
import { readJson, writeFiles } from '../support/folders.js';
import { SOURCE, startRegistry } from '../support/registry.js';

const EARLIER = '2025-03-01T00:00:00Z';

test('a crawl that could check nothing keeps the time of the last check, and the stars', async (t) => {
  const registry = await startRegistry(t);
  const { data, github } = registry;
  registry.add('tide', '1.0');
  github.find('acme/lib-tide').stars = 7;
  await registry.crawl();
  const status = () => readJson(data, '.cache/status.json');
  // As the first release wrote it.
  const first = { checkedAt: EARLIER, complete: true, unread: [], stars: status().stars };
  writeFiles(data, {
    '.cache/status.json': JSON.stringify(first),
    'index.json': JSON.stringify({ ...registry.index(), updatedAt: EARLIER }),
  });

  github.quota = { graphql: 0, rest: 0 };
  // The index changes by a setting alone, which is no check either.
  registry.configure('withdraw: [tide@1.0]');
  t.like(await registry.crawl({ maxWaitSeconds: 0 }), { complete: false, changed: true });
  t.deepEqual(status().stars, [['tide', 7]]);
  const out = join(registry.root, 'site');
  await buildSite({ data, out });
  const expected = { checkedAt: EARLIER, complete: false, lastCompleteAt: EARLIER };
  t.deepEqual(readJson(out, 'status.json'), expected);
  const page = readFileSync(join(out, 'status/index.html'), 'utf8');
  t.true(page.includes('<dt>Last complete check</dt><dd>1 Mar 2025'));

  github.quota = { graphql: 100, rest: 100 };
  await registry.crawl();
  t.not(status().checkedAt, EARLIER);
  t.like(status(), { lastCompleteAt: status().checkedAt, incompleteSince: undefined });
});

test('a crawl of one repository is no complete check, and keeps the stars of the others', async (t) => {
  const registry = await startRegistry(t);
  registry.add('tide', '1.0');
  registry.add('moon', '1.0');
  await registry.crawl();
  const status = () => readJson(registry.data, '.cache/status.json');
  const before = { ...status(), lastCompleteAt: EARLIER };
  writeFiles(registry.data, { '.cache/status.json': JSON.stringify(before) });
  t.is((await registry.command([SOURCE, '--only', 'acme/lib-tide'])).code, 0);
  t.like(status(), { complete: true, lastCompleteAt: EARLIER });
  t.is(status().stars.length, 2);
});
