// A checkout with an empty cache must come to the same project as the machine that made the lock.
import test from 'ava';
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { startGitHub } from '../support/github/index.js';
import { Repository } from '../support/repository.js';
import { tarball } from '../transport/archive/tarball.js';
import { needing, world } from './world.js';

/** A project that has boat, and through it tide, from an organization with no index. */
async function crawledProject(t, specs = ['boat'], { before = [], after = [] } = {}) {
  const github = await startGitHub(t);
  const tide = Repository.of({ 'v1.0': { version: '1.0' } });
  github.add('acme/tide', tide);
  github.add('acme/boat', Repository.of({ 'v1.0': needing({ tide: '*' }) }));
  const { apiUrl, token } = github;
  const app = world(t).project('app', {
    sources: [...before, 'github-org::acme', ...after],
    apiUrl,
    token,
  });
  await app.install(specs);
  return { github, tide, app };
}

test('a renamed repository is followed, even when another has taken its name', async (t) => {
  const { github, tide, app } = await crawledProject(t, ['boat', 'tide']);
  github.rename('acme/tide', 'acme/tides');
  tide.release('v1.1', { version: '1.1' });
  const copy = app.clone('copy');
  await copy.install([], { frozen: true });
  t.is(copy.read('packages/tide/version'), '1.0');
  await copy.update();
  t.deepEqual(await copy.versions(), { boat: '1.0', tides: '1.1' });
  t.deepEqual((await copy.list())[0].dependencies, ['tides']);

  github.add('acme/tide', Repository.of({ 'v6.6': { version: '6.6' } }));
  const later = app.clone('later');
  await later.update();
  t.deepEqual(await later.versions(), { boat: '1.0', tides: '1.1' });
});

test('a replaced repository and a moved tag are taken only with refresh', async (t) => {
  const { github, tide, app } = await crawledProject(t);
  tide.release('v1.0', { version: 'moved' });
  const copy = app.clone('copy');
  await copy.update();
  t.is(copy.read('tagshelf.lock'), app.read('tagshelf.lock'));
  t.regex(copy.warnings.join(), /other files for tide 1.0.*update --refresh/);

  github.remove('acme/tide');
  github.add('acme/tide', Repository.of({ 'v6.6': { version: '6.6' } }));
  rmSync(join(copy.folder, '../copy-cache'), { recursive: true });
  await copy.update();
  t.is(copy.read('tagshelf.lock'), app.read('tagshelf.lock'));
  t.regex(copy.warnings.join(), /tide is now another repository/);
  await copy.clientWith({ refresh: true }).update();
  t.is(copy.read('packages/tide/version'), '6.6');
});

test('update keeps a dependency that its source no longer shows, and says so', async (t) => {
  const { github, app } = await crawledProject(t);
  const lock = app.read('tagshelf.lock');
  github.remove('acme/tide');
  await t.throwsAsync(app.clone('copy').install(), { message: /no longer lists it/ });
  rmSync(join(app.folder, '../cache'), { recursive: true });
  await app.update();
  t.is(app.read('tagshelf.lock'), lock);
  t.deepEqual(app.warnings, ['no source lists tide 1.0 any more, so it stays as it is.']);
});

const strangers = (t, name) => [`index:${world(t, { [name]: { '9.0': {} } }).root}`];

const impostors = {
  'a later source has the name of a lost package': [
    (t) => ({ after: strangers(t, 'tide') }),
    (github) => github.remove('acme/tide'),
  ],
  'an earlier source has the new name of a renamed one': [
    (t) => ({ before: strangers(t, 'tides') }),
    (github) => github.rename('acme/tide', 'acme/tides'),
  ],
};
for (const [when, [sourcesOf, change]] of Object.entries(impostors)) {
  test(`update changes nothing when ${when}`, async (t) => {
    const { github, app } = await crawledProject(t, ['boat'], sourcesOf(t));
    const lock = app.read('tagshelf.lock');
    change(github);
    for (const cache of ['cache', 'empty-cache']) {
      app.warnings.length = 0;
      await app.clientWith({ cache: join(app.folder, '..', cache) }).update();
      t.is(app.read('tagshelf.lock'), lock, cache);
      t.regex(app.warnings.join(), /tide/, cache);
    }
  });
}

test('a newcomer under a former name is only for those who ask for it', async (t) => {
  const { github, app } = await crawledProject(t);
  github.rename('acme/tide', 'acme/tides');
  github.add('acme/tide', Repository.of({ 'v6.6': { version: '6.6' } }));
  github.add('acme/ship', Repository.of({ 'v1.0': needing({ tide: '^6' }) }));
  const copy = app.clone('copy');
  await copy.clientWith({ refresh: true }).update(['boat']);
  t.deepEqual(await copy.versions(), { boat: '1.0', tides: '1.0' });
  await copy.install(['ship']);
  const both = { boat: '1.0', ship: '1.0', tide: '6.6', tides: '1.0' };
  t.deepEqual(await copy.versions(), both);

  // The first machine's cache still holds the newcomer off.
  for (const file of ['tagshelf.json', 'tagshelf.lock']) app.write({ [file]: copy.read(file) });
  await app.loadPath();
  t.regex(app.warnings.join(), /tide is not installed as the lock has it/);
  await app.install();
  await app.update();
  t.deepEqual(await app.versions(), both);
});

test('a list that points at another repository is not followed unasked', async (t) => {
  const github = await startGitHub(t);
  github.add('acme/tide', Repository.of({ 'v1.0': { version: '1.0' } }));
  github.add('other/tide', Repository.of({ 'v6.6': { version: '6.6' } }));
  const list = github.add('acme/list').git;
  list.commit({ tide: `${github.url}/acme/tide` });
  const sources = [`externals:${github.url}/acme/list`];
  const app = world(t).project('app', { sources, apiUrl: github.apiUrl });
  await app.install(['tide']);
  list.commit({ tide: `${github.url}/other/tide` });
  await app.clientWith({ cache: join(app.folder, '../empty-cache') }).update();
  t.deepEqual(await app.versions(), { tide: '1.0' });
  t.regex(app.warnings.join(), /tide is now another repository/);
});

test('a branch stays pinned when its repository is renamed or lost', async (t) => {
  const { github, tide, app } = await crawledProject(t, ['tide@HEAD']);
  github.rename('acme/tide', 'acme/tides');
  tide.commit({ version: 'later' });
  await app.install(['boat']);
  t.is(app.read('packages/tides/version'), '1.0');
  github.remove('acme/tides');
  t.deepEqual((await app.clientWith({ refresh: true }).update()).changes, []);
});

test('a lock is fetched from its own source, though an earlier one now has the name', async (t) => {
  const [ours, theirs] = ['ours', 'theirs'].map((whose) =>
    world(t, { tide: { '1.0': { files: { whose } } } }),
  );
  const app = ours.project('app', { sources: [`index:${ours.root}`] });
  await app.install(['tide']);
  const copy = app.clone('copy', { sources: [theirs, ours].map(({ root }) => `index:${root}`) });
  await copy.install([], { frozen: true });
  t.is(copy.read('packages/tide/whose'), 'ours');
});

test('an archive in the project is found wherever the project is', async (t) => {
  const registry = world(t);
  const app = registry.project();
  app.write({ 'vendor/tide-1.0.tar.gz': tarball({ version: '1.0' }) });
  await app.clientWith({ cwd: join(app.folder, 'vendor') }).install(['tide-1.0.tar.gz']);
  t.is(JSON.parse(app.read('tagshelf.json')).dependencies.tide, './vendor/tide-1.0.tar.gz');
  const copy = app.clone('copy');
  await t.throwsAsync(copy.install(), { name: 'TagshelfError', message: /could not get tide/ });
  cpSync(join(app.folder, 'vendor'), join(copy.folder, 'vendor'), { recursive: true });
  rmSync(app.folder, { recursive: true });
  await copy.clientWith({ offline: true }).install([], { frozen: true });
  t.is(copy.read('packages/tide/version'), '1.0');

  rmSync(join(copy.folder, 'packages/tide'), { recursive: true });
  await copy.loadPath();
  t.regex(copy.warnings.join(), /tide is not installed as the lock has it/);
});

test('a new source gives a package from a URL what it went without', async (t) => {
  const outside = world(t, { sun: { '1.0': { files: needing({ moon: '^2' }) } } });
  const app = world(t, { moon: { '1.0': {}, '2.0': {} } }).project();
  app.write({ 'star-1.0.tgz': tarball(needing({ moon: '*' })) });
  await app.clientWith({ sources: [] }).install([outside.urlOf('sun'), './star-1.0.tgz']);
  await t.throwsAsync(app.install(['moon@1.0']), { name: 'ConflictError' });
  await app.install();
  t.deepEqual(
    (await app.list()).map(({ name, label, dependencies }) => [name, label, dependencies]),
    [
      ['moon', '2.0', []],
      ['star', '1.0', ['moon']],
      ['sun', '1.0', ['moon']],
    ],
  );
});
