import { join } from 'node:path';
import test from 'ava';
import { Batcher, LISTING_RANK } from '../../../dist/transport/github/batcher.js';
import { QueryMemory } from '../../../dist/transport/github/query-memory.js';
import { tempFolder } from '../../support/folders.js';
import { faults, ServerTime } from '../../support/github/index.js';
import { filesOf, repositoryOf, startRegistry } from '../../support/registry.js';

const pageSizes = ({ requests }) =>
  requests.flatMap(({ query }) =>
    [...(query ?? '').matchAll(/refs\(.*?first: (\d+)/g)].map(([, n]) => +n),
  );

function addAnnotated({ add }, name, count) {
  const hosted = add(name);
  for (let at = 0; at < count; at++) {
    hosted.git.release(`v1.${at}`, filesOf(name, `1.${at}`), { annotated: true });
  }
  return hosted;
}

test('known tags are listed by id alone, and unknown repositories in small pages', async (t) => {
  const registry = await startRegistry(t);
  const { github, crawl } = registry;
  addAnnotated(registry, 'tide', 3);
  await crawl();
  t.deepEqual(pageSizes(github), [20]);
  github.requests.length = 0;
  await crawl();
  t.notRegex(github.requests.at(-1).query, /tagger|committedDate|tree|description/);
});

// A tag costs two objects of 5 ms, so at these rates 30, 20 and 5 tags pass the cut-off.
for (const [slowness, size, git] of [
  [40, 20, 0],
  [100, 5, 0],
  [400, undefined, 1],
]) {
  test(`tags that are ${slowness} times as slow time out in one crawl only`, async (t) => {
    const registry = await startRegistry(t);
    const { github, crawl, pkg } = registry;
    const slow = addAnnotated(registry, 'slow', 30);
    await crawl();
    slow.slowness = slowness;
    slow.git.release('v2.0', filesOf('slow', '2.0'), { annotated: true, date: '2026-01-02' });
    github.serverTime = new ServerTime({ instant: true });
    t.true((await crawl()).complete);
    t.like(pkg('slow').versions[0], { version: '2.0', date: '2026-01-02T00:00:00Z' });
    t.true(github.serverTime.timeouts > 0);

    github.serverTime = new ServerTime({ instant: true });
    github.requests.length = 0;
    t.like(await crawl(), { complete: true, changed: false, spent: { git } });
    t.deepEqual([github.serverTime.timeouts, pageSizes(github)[0]], [0, size]);
  });
}

test('a size that timed out is not asked for again in the next crawl', async (t) => {
  const { github, crawl, add } = await startRegistry(t);
  for (let at = 0; at < 12; at++) add(`p${at}`, '1.0');
  const timeouts = async () => {
    github.serverTime = new ServerTime({ instant: true, listed: 1000, repository: 1000 });
    t.true((await crawl()).complete);
    return github.serverTime.timeouts;
  };
  t.true((await timeouts()) > 0);
  t.is(await timeouts(), 0);
});

async function manyTags(t) {
  const registry = await startRegistry(t);
  registry.configure('includePrivate: true');
  const hosted = Object.assign(registry.add('tide', '1.0'), { visibility: 'private' });
  for (let at = 0; at < 1100; at++) hosted.git.tag(`build-${at}`);
  await registry.crawl();
  return { ...registry, hosted };
}

test('a long list of tags comes from git, with the token', async (t) => {
  const { crawl, hosted, pkg } = await manyTags(t);
  t.like(await crawl(), { complete: true, spent: { graphql: 3, git: 1 } });
  hosted.git.release('v2.0', filesOf('tide', '2.0'));
  await crawl();
  t.is(pkg('tide').latest, '2.0');
});

test('a long list of tags comes from the API when git fails', async (t) => {
  const { github, crawl } = await manyTags(t);
  github.intercept = ({ kind }) => (kind === 'git' ? faults.status(403) : undefined);
  t.like(await crawl(), { complete: true, changed: false });
});

test('tags from git are refused if the name has passed to another repository', async (t) => {
  const { github, crawl } = await manyTags(t);
  github.intercept = ({ kind }) => {
    if (kind !== 'git') return;
    github.intercept = undefined;
    github.remove('acme/lib-tide');
    github.add('acme/lib-tide', repositoryOf('other', '6.6'));
  };
  github.requests.length = 0;
  t.like(await crawl(), { complete: false, changed: false });
  t.false(github.requests.some(({ objectIds }) => objectIds.length > 0));
});

test('over a few runs, only the slow repositories keep small queries', async (t) => {
  const memory = new QueryMemory(join(tempFolder(t), 'memory.json'));
  const isSlow = (name) => ['3', '50', '51'].includes(name);
  async function run() {
    const times = [];
    async function graphql(query) {
      const names = [...query.matchAll(/name: "(\d+)"/g)].map(([, name]) => name);
      const ms = names.reduce((sum, name) => sum + (isSlow(name) ? 2500 : 10), 200);
      times.push(ms);
      const data = Object.fromEntries(names.map((_, at) => [`r${at}`, { f0: true }]));
      return { data, errors: [], ms };
    }
    const batcher = new Batcher({ graphql }, memory);
    const schema = { safeParse: () => ({ success: true }) };
    const page = { selection: 'refs', schema, weight: 5, rank: LISTING_RANK };
    const names = Array.from({ length: 100 }, (_, at) => String(at));
    await Promise.all(names.map((name) => batcher.ask({ name }, { ...page, pageKey: name })));
    return times;
  }
  t.deepEqual(await run(), [8670]);
  for (let runs = 0; runs < 10; runs++) {
    const times = await run();
    t.true(times.length <= 6 && Math.max(...times) < 7000, times.join());
  }
});
