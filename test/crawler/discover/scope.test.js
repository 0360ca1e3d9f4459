import { existsSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { parseSource } from '../../../dist/registry/source-notation.js';
import { faults } from '../../support/github/index.js';
import { filesOf, repositoryOf, SOURCE, startRegistry } from '../../support/registry.js';

const listed = ({ index }) => index.packages.map(({ name, latest }) => `${name} ${latest}`);

test('one repository is checked in three requests, and everything else is kept', async (t) => {
  const { github, crawl, add, problems } = await startRegistry(t);
  const [tide, moon] = [add('tide', '1.0'), add('moon', '1.0')];
  github.add('acme/lib-', repositoryOf('x', '1.0'));
  const ship = github.add('friends/ship', repositoryOf('ship', '1.0'));
  const sources = [SOURCE, `${github.url}/friends/ship`];
  await crawl({ sources });
  const before = problems();
  t.is(before.length, 1);
  for (const { git } of [tide, moon, ship]) git.release('v2.0', filesOf('x', '2.0'));

  github.requests.length = 0;
  const result = await crawl({ sources, only: 'ACME/lib-tide' });
  t.deepEqual(listed(result), ['moon 1.0', 'ship 1.0', 'tide 2.0']);
  t.deepEqual([result.unread, github.requests.length, problems()], [[], 3, before]);
  t.true(result.index.packages.every(({ status }) => status === 'active'));
  t.is(listed(await crawl({ sources, only: 'friends/ship' }))[1], 'ship 2.0');
});

test("a monorepo's new tag takes three requests too, and gives what a whole crawl does", async (t) => {
  const { github, crawl, add } = await startRegistry(t);
  const member = (name, version) =>
    Object.entries(filesOf(name, version)).map(([path, text]) => [
      `packages/${name}/${path}`,
      text,
    ]);
  const files = (version) => ({
    'package.json': JSON.stringify({ private: true, workspaces: ['packages/*'] }),
    ...Object.fromEntries([...member('tide', version), ...member('moon', '1.0.0')]),
  });
  const { git } = add('sea');
  git.release('tide@1.0.0', files('1.0.0'));
  git.tag('moon@1.0.0');
  await crawl();
  git.release('tide@2.0.0', files('2.0.0'));

  github.requests.length = 0;
  t.deepEqual(listed(await crawl({ only: 'acme/lib-sea' })), ['moon 1.0.0', 'tide 2.0.0']);
  t.is(github.requests.length, 3);
  t.false((await crawl()).changed);
});

/** A package whose modules lie deep, with a new annotated tag that has release notes. */
async function withNewDeepRelease(t, settings = '') {
  const registry = await startRegistry(t);
  registry.configure(settings);
  const hosted = registry.add('tide', '1.0');
  await registry.crawl();
  const files = { pkgfile: '(package (version v2.0))', 'a/b/c/d/wave.scm': '(export high)' };
  hosted.git.release('v2.0', files, { annotated: true, date: '2025-06-01T00:00:00Z' });
  hosted.git.tag('v2.0', hosted.git.head, { annotated: true, date: '2025-07-01T00:00:00Z' });
  hosted.publish('v2.0', { notes: 'Two' });
  registry.github.requests.length = 0;
  return { ...registry, hosted, crawlAlone: () => registry.crawl({ only: 'acme/lib-tide' }) };
}

test('one fetch serves the modules at any depth, the date of the tag and the mirror', async (t) => {
  const { github, crawl, crawlAlone, release } = await withNewDeepRelease(t, 'mirror: true');
  t.like(await crawlAlone(), { complete: true, spent: { graphql: 2, rest: 0, git: 1 } });
  t.is(github.requests.length, 4);
  t.is(release('tide', '2.0').date, '2025-07-01T00:00:00Z');
  t.truthy(release('tide', '2.0').mirror.source);
  t.false((await crawl({ refresh: true })).changed);
});

test("git lists one repository's tags if they fill more than two pages", async (t) => {
  const { hosted, crawlAlone } = await withNewDeepRelease(t);
  for (let serial = 0; serial < 500; serial++) hosted.git.tag(`nightly-x${serial}x`);
  t.like(await crawlAlone(), { complete: true, spent: { graphql: 3, rest: 0, git: 2 } });
});

test('one repository is read through the API when git fails', async (t) => {
  const { github, crawl, crawlAlone } = await withNewDeepRelease(t);
  github.intercept = ({ kind }) => (kind === 'git' ? faults.status(403) : undefined);
  const result = await crawlAlone();
  t.deepEqual([listed(result), result.complete, result.spent.git], [['tide 2.0'], true, 1]);
  t.false((await crawl({ refresh: true })).changed);
});

test('one repository that has been replaced is not taken for the one that was', async (t) => {
  const { github, crawl, add, problems } = await startRegistry(t);
  add('tide', '1.0');
  await crawl();
  github.remove('acme/lib-tide');
  add('tide', '2.0');
  const result = await crawl({ only: 'acme/lib-tide' });
  t.deepEqual([listed(result), result.unread], [['tide 1.0'], []]);
  t.deepEqual(problems(), ['repository-replaced tide']);
});

test('asking for one repository adds nothing that no source lists', async (t) => {
  const { github, crawl, add } = await startRegistry(t);
  add('tide', '1.0');
  await crawl();
  add('secret', '1.0').visibility = 'private';
  add('moved', '1.0');
  github.rename('acme/lib-moved', 'others/lib-moved');
  github.add('acme/app', repositoryOf('app', '1.0'));
  for (const only of ['acme/app', 'acme/lib-secret', 'acme/lib-moved', 'others/lib-moved']) {
    const warnings = [];
    const onProgress = ({ kind, message }) => kind === 'warning' && warnings.push(message);
    t.false((await crawl({ only, onProgress })).changed, only);
    t.deepEqual(warnings, [`no source lists ${only}, so nothing was checked.`]);
  }
  await t.throwsAsync(crawl({ only: 'tide' }), { message: /takes OWNER\/REPO/ });
});

test('one repository of an externals list can be checked alone', async (t) => {
  const { github, crawl } = await startRegistry(t);
  const hosted = ['moon', 'tide'].map((name) =>
    github.add(`ada/${name}`, repositoryOf(name, '1.0')),
  );
  const entries = hosted.map(({ name, fullName }) => [name, `${github.url}/${fullName}`]);
  github.add('acme/list').git.commit(Object.fromEntries(entries));
  const sources = [`externals:${github.url}/acme/list`];
  await crawl({ sources });
  for (const { git } of hosted) git.release('v2.0', filesOf('x', '2.0'));
  t.deepEqual(listed(await crawl({ sources, only: 'ada/tide' })), ['moon 1.0', 'tide 2.0']);
});

test("an organization's profile and the registry itself are no packages", async (t) => {
  const { github, crawl, problems } = await startRegistry(t);
  const sources = ['github-org::acme'];
  for (const name of ['.github', 'registry']) github.add(`acme/${name}`).git.commit({ a: '' });
  t.deepEqual(
    [listed(await crawl({ sources })), problems()],
    [['registry null'], ['no-releases registry']],
  );
  const options = { sources, registryRepository: 'Acme/Registry' };
  t.deepEqual(listed(await crawl(options)), []);
  github.find('acme/registry').git.commit({ b: '' });
  t.false((await crawl(options)).changed);
});

test('a registry that is in the index with releases stays', async (t) => {
  const { crawl, add } = await startRegistry(t);
  add('tide', '1.0');
  await crawl();
  t.false((await crawl({ registryRepository: 'acme/lib-tide' })).changed);
});

test("an organization's URL as a source says what to write", async (t) => {
  for (const [text, meant] of [
    ...['https://github.com/acme', 'github.com/acme/', 'git:https://www.github.com/acme?tab=x'],
    ...['https://github.com/orgs/acme/repositories', 'github-org:https://github.com/acme'],
    'github-org::https://github.com/acme',
  ]
    .map((text) => [text, 'github-org::acme.'])
    .concat([['github-org:lib-:https://github.com/acme', 'github-org:lib-:acme.']])) {
    t.true(t.throws(() => parseSource(text)).message.endsWith(meant), text);
  }
  for (const text of ['https://github.com/acme/tide', 'https://git.example/tide'])
    t.is(parseSource(text).kind, 'git');
  const { github, crawl } = await startRegistry(t);
  await t.throwsAsync(crawl({ sources: [`${github.url}/acme`] }), { message: /github-org::acme/ });
});

test('a dir: source that names one repository says what to write', async (t) => {
  const { root, crawl } = await startRegistry(t);
  repositoryOf('tide', '1.0').writeTo(join(root, 'tide'));
  await t.throwsAsync(crawl({ sources: ['dir::tide'], cwd: root }), { message: /Write git:tide / });
  t.deepEqual(listed(await crawl({ sources: ['git:tide'], cwd: root })), ['tide 1.0']);
});

test('a first crawl that cannot reach its only git: source writes nothing', async (t) => {
  const { github, crawl, add, data } = await startRegistry(t);
  add('tide', '1.0');
  github.intercept = () => faults.status(503);
  for (const token of [undefined, github.token]) {
    const options = { sources: [`${github.url}/acme/lib-tide`], token, maxWaitSeconds: 0 };
    await t.throwsAsync(crawl(options), {
      name: 'TagshelfError',
      message: /could not be listed.*503/,
    });
    t.false(existsSync(data));
  }
});
