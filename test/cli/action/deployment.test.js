import test from 'ava';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { planBuild } from '../../../dist/cli/action/step/deployment.js';
import { overdueSince } from '../../../dist/cli/action/step/last-check.js';
import { nextStatus } from '../../../dist/registry/status.js';
import { readJson, tempFolder, writeFiles } from '../../support/folders.js';
import { startRegistry } from './support/registry.js';

const LONG_AGO = '2025-01-01T00:00:00Z';
const down = [{ subject: 'tide', reason: 'it is down' }];

for (const [what, { files, url = '', version = '1', status, builtAt }, build] of [
  ['nothing', {}, false],
  ['the cache', { files: { '.cache/status.json': 'new' } }, false],
  ['the time of the check', { status: { checkedAt: LONG_AGO } }, false],
  ['the index', { files: { 'index.json': 'new' } }, true],
  ['the content files', { files: { 'content/ab/abcd': 'restored' } }, true],
  ['the archives', { files: { 'mirror/ab/abcd': 'restored' } }, true],
  ['the settings', { files: { 'registry.yml': 'title: New' } }, true],
  ['any other file', { files: { 'site/deep/about.md': 'New' } }, true],
  ['the URL', { url: 'https://new.example/' }, true],
  ['Tagshelf', { version: '2' }, true],
  ['what could not be checked', { status: { unread: down } }, true],
  ['the day', { builtAt: LONG_AGO }, true],
]) {
  test(`a change of ${what} ${build ? 'needs a' : 'needs no'} build`, async (t) => {
    const data = tempFolder(t, { 'index.json': 'old' });
    const inputs = { data, url: '', build: 'if-changed' };
    const first = await planBuild(inputs, { version: '1', status: { unread: [] }, live: null });
    t.true(first.build);
    const live = { ...readJson(first.record), ...(builtAt && { builtAt }) };
    writeFiles(data, files ?? {});
    const now = { version, status: { unread: [], ...status }, live };
    t.like(await planBuild({ ...inputs, url }, now), { build });
  });
}

test('a deployment that did not go through is made again, and an idle run needs no cache', async (t) => {
  const registry = await startRegistry(t);
  registry.pages.dropsDeployments = true;
  t.truthy((await registry.run()).deployed);
  registry.pages.dropsDeployments = false;
  t.truthy((await registry.run()).deployed);

  const marker = 'data/.cache/commit-message.txt';
  const warm = await registry.run({ skip: ['crawl'] });
  t.true(existsSync(join(warm.workspace, marker)), "the crawl's cache is restored");

  registry.cache.entries = [];
  t.like(await registry.run(), { code: 0, deployed: undefined, outputs: { built: 'false' } });
});

test('after a day without a complete check the job deploys, then fails, even with no cache', async (t) => {
  const registry = await startRegistry(t);
  const times = {
    checkedAt: LONG_AGO,
    crawledAt: '2999-01-01T00:00:00Z',
    lastCompleteAt: LONG_AGO,
  };
  const status = { ...times, complete: true, stars: [['tide', 7]] };
  const record = { fingerprint: '', builtAt: LONG_AGO, status };
  writeFiles(registry.pages.folder, { 'deployment.json': JSON.stringify(record) });
  registry.host.quota = { graphql: 0, rest: 0 };
  const { code, log, deployed } = await registry.run({ buildsPages: true });
  t.is(code, 1);
  t.regex(log, /^::error title=No complete check for a day::.* since 2025-01-01/m);
  const expected = { checkedAt: LONG_AGO, complete: false, lastCompleteAt: LONG_AGO };
  t.deepEqual(readJson(deployed, 'status.json'), expected);
  t.deepEqual(readJson(deployed, 'deployment.json').status.stars, [['tide', 7]]);
});

test('a registry that was never checked completely has a day from its first crawl', (t) => {
  const crawl = { checkedAny: true, unread: down, stars: [] };
  const status = nextStatus(nextStatus(null, crawl, LONG_AGO), crawl, '2025-01-01T20:00:00Z');
  t.is(overdueSince(status, new Date('2025-01-01T23:00:00Z')), null);
  t.is(overdueSince(status, new Date('2025-01-02T01:00:00Z')), LONG_AGO);
});
