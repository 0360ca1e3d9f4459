import test from 'ava';
import { filesOf, startRegistry } from '../support/registry.js';

const versions = (count) => Array.from({ length: count }, (_, at) => `1.${at}.0`);

test('100 repositories of 10 tags cost at most 20 requests, then 3, then 6 for a new tag', async (t) => {
  const registry = await startRegistry(t);
  const { github } = registry;
  const hosted = Array.from({ length: 100 }, (_, at) => registry.add(`p${at}`, ...versions(10)));
  const crawl = async () => {
    github.requests.length = 0;
    const result = await registry.crawl();
    t.is(result.spent.graphql + result.spent.rest, github.requests.length);
    t.is(
      result.spent.points,
      github.requests.reduce((sum, { points }) => sum + points, 0),
    );
    return {
      ...result,
      requests: github.requests.length,
      objects: github.requests.flatMap((one) => one.objectIds),
    };
  };

  const cold = await crawl();
  t.is(cold.changes.released.length, 1000);
  t.true(cold.requests <= 20, `${cold.requests} requests`);
  t.is(new Set(cold.objects).size, cold.objects.length);

  const quiet = await crawl();
  t.true(quiet.requests <= 3, `${quiet.requests} requests`);
  t.like(quiet, { changed: false, objects: [] });

  hosted[40].git.release('v2.0.0', filesOf('p40', '2.0.0'));
  const next = await crawl();
  t.true(next.requests <= 6, `${next.requests} requests`);
  t.is(next.objects.length, 3, 'its tree, its manifest and its README');
  t.is(github.mostInFlight, 1);
});

test('repositories outside the prefix cost only the listing', async (t) => {
  const registry = await startRegistry(t);
  for (let at = 0; at < 250; at++) registry.github.add(`acme/other-${at}`);
  registry.add('tide', '1.0');
  for (const token of [registry.github.token, undefined]) {
    registry.github.requests.length = 0;
    t.is((await registry.crawl({ token })).index.packages.length, 1);
    t.false(
      registry.github.requests.some(({ url, query }) => `${url} ${query}`.includes('other-')),
    );
  }
});

test('250 tags are all read, and past 50,000 only a problem is', async (t) => {
  const registry = await startRegistry(t);
  registry.add('many', ...versions(250));
  const { git } = registry.add('flood', '1.0');
  await registry.crawl();
  t.like(registry.pkg('many'), { latest: '1.249.0', versions: { length: 250 } });

  for (let at = 0; at < 50_000; at++) git.tag(`build-${at}`);
  const { spent } = await registry.crawl();
  t.deepEqual(registry.problems(), ['too-many-tags flood']);
  t.is(registry.pkg('flood').latest, '1.0');
  t.true(spent.graphql <= 4);
});
