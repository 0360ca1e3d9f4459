import test from 'ava';
import { BatchSize } from '../../dist/transport/github/batch-size.js';
import { MinuteBudget } from '../../dist/transport/github/rate-limiter.js';
import { faults } from '../support/github/index.js';
import { startRegistry } from '../support/registry.js';

// These run one at a time: side by side, their queries would be slow enough for the crawl to pace itself.

async function organization(t, count, versions = ['1.0', '1.1']) {
  const registry = await startRegistry(t);
  const names = Array.from({ length: count }, (_, at) => `p${String(at).padStart(3, '0')}`);
  for (const name of names) registry.add(name, ...versions);
  const unlimited = async () => {
    Object.assign(registry.github, { intercept: undefined, quota: {} });
    return JSON.stringify(
      (await registry.crawl({ data: `${registry.data}-unlimited` })).index.packages,
    );
  };
  return { ...registry, names, unlimited };
}

const fieldsIn = ({ query }) =>
  query.match(/\bf\d+:/g)?.length ?? Number(/first: (\d+)/.exec(query)[1]);

for (const name of ['heavy502', 'heavy504', 'somethingWentWrong', 'resourceLimits']) {
  test.serial(
    `when every large query meets ${name}, the batch shrinks and stays small`,
    async (t) => {
      const { crawl, github, unlimited } = await organization(t, 60);
      let refused = 0;
      github.intercept = (request) =>
        fieldsIn(request) > 40 && ++refused ? faults[name] : undefined;
      const { complete, index } = await crawl({ maxWaitSeconds: 0 });
      t.true(complete);
      t.true(
        refused > 0 && refused < github.requests.length / 2,
        `${refused} of ${github.requests.length}`,
      );
      t.is(JSON.stringify(index.packages), await unlimited());
    },
  );
}

for (const [what, fault] of [
  ['a 502', faults.heavy502],
  ['a reset', faults.reset],
]) {
  test.serial(`a repository that always brings ${what} fails alone`, async (t) => {
    const { crawl, github, names } = await organization(t, 30);
    github.intercept = ({ query }) => (/lib-p00[0-7]|lib-p02[05]/.test(query) ? fault : undefined);
    const { unread, index } = await crawl({ maxWaitSeconds: 0 });
    const bad = [...names.slice(0, 8), 'p020', 'p025'];
    t.deepEqual(
      unread.map(({ subject }) => subject),
      bad,
    );
    t.deepEqual(
      index.packages.map(({ name }) => name),
      names.filter((name) => !bad.includes(name)),
    );
  });
}

test.serial('a host that fails every query is given up on', async (t) => {
  const { crawl, github, text } = await organization(t, 90, ['1']);
  await crawl();
  const before = text();
  github.requests.length = 0;
  github.intercept = ({ operation }) => (operation === 'Read' ? faults.heavy502 : undefined);
  t.is((await crawl({ maxWaitSeconds: 0 })).unread.length, 90);
  t.is(github.requests.length, 61);
  t.is(text(), before);
});

test.serial(
  'crawls that run out of quota each finish some packages, and add up to a whole one',
  async (t) => {
    const versions = Array.from({ length: 20 }, (_, at) => `1.${at}`);
    const { crawl, github, unlimited } = await organization(t, 60, versions);
    let result;
    for (let done = 0; !result?.complete; done = result.index.packages.length) {
      // The listing, the tag check, and one package's trees and files.
      github.quota = { graphql: 4 };
      result = await crawl();
      t.true(result.index.packages.length > done);
      t.true(result.index.packages.every((pkg) => pkg.versions.length === 20));
      t.deepEqual(result.index.problems, []);
      if (!t.passed) return;
    }
    t.deepEqual(JSON.parse(JSON.stringify(result.index.packages)), JSON.parse(await unlimited()));
  },
);

test.serial(
  'a refresh that runs out of quota reads new releases first, and later crawls finish it',
  async (t) => {
    const { crawl, github, add, index, pkg } = await organization(t, 3);
    await crawl();
    const before = index().packages;
    add('zebra', '1.0');
    github.quota = { graphql: 4 };
    t.is((await crawl({ refresh: true })).unread.length, 3);
    t.is(pkg('zebra').latest, '1.0');
    github.quota = {};
    t.is((await crawl()).spent.graphql, 5);
    t.deepEqual(index().packages.slice(0, 3), before);
  },
);

test.serial(
  'a wait says why and for how long, and one past the allowance is not begun',
  async (t) => {
    const { crawl, github } = await organization(t, 1);
    const waits = [];
    const onProgress = (event) => event.kind === 'waiting' && waits.push(event);
    const queue = [faults.secondary200(2)];
    github.intercept = () => queue.shift();
    t.true((await crawl({ onProgress })).complete);
    t.like(waits, [{ reason: "GitHub's secondary rate limit is reached" }]);
    t.true(waits[0].seconds > 0 && waits[0].seconds <= 2);

    // With no retry-after, GitHub asks for a minute.
    queue.push(faults.secondary403(null));
    const { unread } = await crawl({ onProgress, maxWaitSeconds: 50 });
    t.regex(unread[0].reason, /secondary rate limit .* would pass --max-wait/);
    t.is(waits.length, 1);
  },
);

for (const [way, options] of [
  ['GraphQL', {}],
  ['REST', { token: undefined }],
]) {
  async function twoPages(t) {
    const registry = await startRegistry(t);
    registry.add('first', '1');
    for (let at = 1; at < 100; at++) registry.github.add(`acme/other-${at}`);
    registry.add('last', '1');
    await registry.crawl();
    const isPageTwo = ({ url, query }) =>
      /page=2|repositories\(first: \d+, after: "/.test(query ?? url);
    return { ...registry, isPageTwo };
  }

  test.serial(`when page 2 of the ${way} listing always fails, nothing is missing`, async (t) => {
    const { crawl, github, text, isPageTwo } = await twoPages(t);
    const before = text();
    github.intercept = (request) => (isPageTwo(request) ? faults.status(502) : undefined);
    t.false((await crawl({ ...options, maxWaitSeconds: 0 })).complete);
    t.is(text(), before);
  });

  test.serial(`a repository hidden by a shift of the ${way} listing is looked up`, async (t) => {
    const { crawl, github, isPageTwo } = await twoPages(t);
    github.intercept = (request) => void (isPageTwo(request) && github.remove('acme/other-1'));
    t.like(await crawl(options), { complete: true, changed: false });
  });

  for (const blocked of [451, 403]) {
    test.serial(`a repository blocked with ${blocked} keeps what it had (${way})`, async (t) => {
      const { crawl, github, text } = await organization(t, 2);
      await crawl();
      const before = text();
      github.find('acme/lib-p000').blocked = blocked;
      t.deepEqual(
        (await crawl(options)).unread.map(({ subject }) => subject),
        ['p000'],
      );
      t.is(text(), before);
    });
  }
}

test.serial('a tag deleted between two pages withdraws none of its neighbours', async (t) => {
  const versions = Array.from({ length: 120 }, (_, at) => `1.${at}`);
  const { crawl, github, text } = await organization(t, 1, versions);
  await crawl();
  const before = text();
  github.intercept = ({ query }) =>
    void (/after: "/.test(query) && github.find('acme/lib-p000').git.deleteTag('v1.0'));
  t.false((await crawl()).complete);
  t.is(text(), before);
});

test.serial('a minute budget delays until enough has aged out', (t) => {
  const budget = new MinuteBudget(50_000);
  for (let at = 1; at <= 5; at++) budget.spend(9000, at * 9000);
  t.is(budget.delayMs(45_000), 0);
  budget.spend(9000, 54_000);
  t.is(budget.delayMs(54_000), 15_000);
  t.is(budget.delayMs(69_000), 0);
});

test.serial('a batch halves on failure, shrinks when slow, and grows back', (t) => {
  const size = new BatchSize(500);
  size.failed(400);
  t.is(size.current, 200);
  size.succeeded(200, 8000);
  t.is(size.current, 150);
  for (let at = 0; at < 12; at++) size.succeeded(size.current, 100);
  t.is(size.current, 500);
});

test.serial('a refresh that is asked for again goes on from where the quota ran out', async (t) => {
  const versions = Array.from({ length: 20 }, (_, at) => `1.${at}`);
  const { crawl, github, index } = await organization(t, 40, versions);
  await crawl();
  const before = index().packages;
  const results = [];
  while (results.length < 4 && !results.at(-1)) {
    github.quota = { graphql: 5 };
    results.push((await crawl({ refresh: true })).complete);
  }
  t.deepEqual([results[0], results.at(-1)], [false, true]);
  t.deepEqual(index().packages, before);
});

test.serial('tags that are too heavy by the hundred are listed in smaller pages', async (t) => {
  const { crawl, github } = await organization(
    t,
    2,
    Array.from({ length: 30 }, (_, at) => `1.${at}`),
  );
  github.intercept = ({ query }) =>
    /refs\([^)]*first: 100/.test(query) ? faults.heavy502 : undefined;
  t.is((await crawl({ maxWaitSeconds: 0 })).changes.released.length, 60);
});
