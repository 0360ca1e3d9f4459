import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { createClient } from '../../../dist/client/index.js';
import { writeFiles } from '../../support/folders.js';
import { faults } from '../../support/github/index.js';
import { filesOf, SOURCE, startRegistry } from '../../support/registry.js';

const isAnonymousFetch = ({ isFetch, headers }) => isFetch && !headers.authorization;
const names = ({ index }) => index.packages.map(({ name, latest }) => `${name} ${latest}`);

/** Sends the fault to the first `times` requests that match, and gives a count of them. */
function strike(github, matches, fault, times = 1) {
  const count = { hits: 0 };
  github.intercept = (request) =>
    count.hits < times && matches(request) && ++count.hits ? fault : undefined;
  return count;
}

for (const [fault, times] of [
  ['throttled', 1],
  ['stray401', 2],
]) {
  test(`a crawl with no token waits out a git fetch that meets ${fault}`, async (t) => {
    const { github, crawl, add } = await startRegistry(t);
    add('tide', '1.0');
    const count = strike(github, isAnonymousFetch, faults[fault], times);
    const waits = [];
    const onProgress = ({ kind, seconds }) => kind === 'waiting' && waits.push(seconds);
    t.deepEqual(names(await crawl({ token: undefined, onProgress })), ['tide 1.0']);
    t.deepEqual([count.hits, waits], [times, [1, 4].slice(0, times)]);
  });
}

async function clientOf(t, hasToken) {
  const { github, root, data, crawl, add } = await startRegistry(t);
  add('tide', '1.0');
  await crawl();
  const project = join(root, 'app');
  mkdirSync(project);
  const warnings = [];
  const client = createClient({
    ...{ project, cache: join(root, 'cache'), sources: [`index:${data}`], apiUrl: github.apiUrl },
    token: hasToken ? github.token : undefined,
    onProgress: ({ kind, message }) => kind === 'warning' && warnings.push(message),
  });
  const install = async () => {
    await client.install(['tide']);
    return readFileSync(join(project, 'packages/tide/README.md'), 'utf8');
  };
  return { github, install, warnings };
}

test('a throttled client uses its token at once', async (t) => {
  const { github, install, warnings } = await clientOf(t, true);
  const count = strike(github, isAnonymousFetch, faults.throttled, Infinity);
  t.is(await install(), '# tide 1.0\n');
  t.deepEqual([count.hits, warnings], [1, []]);
});

for (const [title, hasToken] of [
  ['with no token', false],
  ['whose token is shut out', true],
]) {
  test(`a throttled client ${title} waits and tries again`, async (t) => {
    const { github, install, warnings } = await clientOf(t, hasToken);
    github.owner('acme').hasAllowList = true;
    strike(github, isAnonymousFetch, faults.throttled);
    t.is(await install(), '# tide 1.0\n');
    t.regex(warnings.join(), hasToken ? /tries again\.$/ : /Set GITHUB_TOKEN/);
  });
}

test('a client retries one stray 401', async (t) => {
  const { github, install } = await clientOf(t, false);
  strike(github, isAnonymousFetch, faults.stray401);
  t.is(await install(), '# tide 1.0\n');
});

test('one stray 401 at any request of a crawl changes nothing', async (t) => {
  const { github, crawl, add, data } = await startRegistry(t);
  add('tide', '1.0');
  const { spent } = await crawl();
  for (let at = 0; at < spent.graphql; at++) {
    let seen = 0;
    const count = strike(github, () => seen++ === at, faults.stray401);
    const result = await crawl({ data: `${data}-${at}`, maxWaitSeconds: 0 });
    t.deepEqual([count.hits, result.complete, names(result)], [1, true, ['tide 1.0']]);
  }
});

test('a token that expires on the way costs nothing that was read', async (t) => {
  const { github, crawl, add } = await startRegistry(t);
  add('tide', '1.0');
  add('moon').git.release('v1.0', { 'README.md': Buffer.from('\uFEFF# Moon', 'utf16le') });
  strike(github, ({ kind }) => kind === 'rest', faults.stray401, Infinity);
  const result = await crawl({ maxWaitSeconds: 0 });
  t.deepEqual(names(result), ['tide 1.0']);
  t.regex(result.unread[0].reason, /refused the token/);
});

test('a token that an IP allow list shuts out gives way to anonymous reads', async (t) => {
  const { github, crawl, add } = await startRegistry(t);
  add('tide', '1.0');
  github.add('friends/moon').git.release('v2.0', filesOf('moon', '2.0'));
  github.add('others/ship').git.release('v3.0', filesOf('ship', '3.0'));
  for (const login of ['acme', 'friends']) github.owner(login).hasAllowList = true;
  const sources = [SOURCE, `${github.url}/friends/moon`, `${github.url}/others/ship`];
  const warnings = [];
  const onProgress = ({ kind, message }) => kind === 'warning' && warnings.push(message);
  const result = await crawl({ sources, onProgress });
  t.deepEqual([result.unread, names(result)], [[], ['moon 2.0', 'ship 3.0', 'tide 1.0']]);
  t.is(warnings.filter((message) => /IP allow list of (acme|friends)/.test(message)).length, 2);
  t.false(github.requests.some(({ url }) => url.includes('/others/')));
});

test('behind an IP allow list, a private package is unknown and not missing', async (t) => {
  const { github, crawl, add, configure, text, data } = await startRegistry(t);
  configure('includePrivate: true');
  add('tide', '1.0');
  add('secret', '1.0').visibility = 'private';
  await crawl();
  const before = text();
  writeFiles(`${data}-new`, { 'registry.yml': 'includePrivate: true' });
  github.owner('acme').hasAllowList = true;
  t.regex((await crawl()).unread[0].reason, /IP allow list .* private/);
  t.is(text(), before);
  t.false((await crawl({ data: `${data}-new` })).complete);
});

test('a lasting error on a listed repository affects that one alone', async (t) => {
  const { github, crawl, add } = await startRegistry(t);
  add('tide', '1.0');
  github.add('acme/other');
  const failing = (name) => () => faults.partial(({ repository }) => repository === name);
  github.intercept = failing('acme/other');
  t.like(await crawl(), { complete: true, index: { packages: [{ name: 'tide' }] } });
  add('moon', '1.0');
  github.intercept = failing('acme/lib-moon');
  t.like(await crawl(), { changed: false, unread: { length: 1, 0: { subject: 'moon' } } });
});

test("a client's refresh forgets no package whose tags could not be checked", async (t) => {
  const { github, root, add } = await startRegistry(t);
  add('moon', '1.0');
  const { git } = add('tide', '1.0');
  const warnings = [];
  const search = async (more) => {
    const client = createClient({
      ...{ project: root, cache: join(root, 'cache'), sources: [SOURCE], ...more },
      ...{ apiUrl: github.apiUrl, token: github.token },
      onProgress: ({ kind, message }) => kind === 'warning' && warnings.push(message),
    });
    return (await client.search()).map(({ name, latest }) => `${name} ${latest}`);
  };
  await search();
  git.deleteTag('v1.0');
  git.release('v0.9', filesOf('tide', '0.9'));
  const isMoonTags = ({ repository, field }) => repository === 'acme/lib-moon' && field === 'refs';
  github.intercept = () => faults.partial(isMoonTags);
  t.deepEqual(await search({ refresh: true }), ['moon 1.0', 'tide 0.9']);
  t.regex(warnings.join(), /moon may be out of date/);
  github.intercept = () => faults.status(403);
  await t.throwsAsync(search({ refresh: true }));
  t.deepEqual(await search({ offline: true }), ['moon 1.0', 'tide 0.9']);
});
