// Packages that are folders of one repository.
import test from 'ava';
import { lstatSync, readdirSync, readlinkSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { link } from '../support/repository.js';
import { tarball } from '../transport/archive/tarball.js';
import { answer, serve } from '../transport/http/server.js';
import { needing, world } from './world.js';

const library = (name) => `(define-library (sea ${name}) (export ${name}))`;

const FILES = {
  LICENSE: 'MIT',
  'shared/data': 'shared',
  'libs/tide/src/sea/tide.sld': library('tide'),
  'libs/tide/LICENSE': link('../../LICENSE'),
  'libs/tide/assets': link('../../shared'),
  'libs/tide/main.sld': link('src/sea/tide.sld'),
  'libs/moon/sea/moon.sld': library('moon'),
};

/** sea-tide needs sea-moon, and both are folders of one commit. */
function monorepo(t, files = FILES) {
  const registry = world(t, { sea: { '1.0': { files } } });
  const { sea } = registry.packages;
  delete registry.packages.sea;
  const moon = { name: '@sea/moon', range: '>=1', declared: '', package: null };
  for (const [name, dependencies] of Object.entries({ tide: [moon], moon: [] })) {
    const release = { ...sea.versions[0], dependencies, tag: `@sea/${name}@1.0` };
    Object.assign(release, { directory: `libs/${name}`, declaredName: `@sea/${name}` });
    release.modules = [`ocean/${name}`];
    registry.packages[`sea-${name}`] = { ...sea, name: `sea-${name}`, versions: [release] };
  }
  registry.publish();
  return registry;
}

function archiveOf(files) {
  const entryOf = (file) => (file.mode ? { type: 'SymbolicLink', linkpath: file.content } : file);
  return tarball(
    Object.fromEntries(Object.entries(files).map(([path, file]) => [path, entryOf(file)])),
  );
}

function assertInstalled(t, app) {
  const tide = join(app.folder, 'packages/sea-tide');
  t.deepEqual(readdirSync(tide).sort(), ['LICENSE', 'assets', 'main.sld', 'src']);
  t.deepEqual(readdirSync(join(app.folder, 'packages/sea-moon')), ['sea']);
  t.true(lstatSync(join(tide, 'LICENSE')).isFile());
  t.is(app.read('packages/sea-tide/LICENSE'), 'MIT');
  t.is(app.read('packages/sea-tide/assets/data'), 'shared');
  t.is(readlinkSync(join(tide, 'main.sld')), 'src/sea/tide.sld');
}

test('each member is its own folder, whatever else the repository holds', async (t) => {
  const registry = monorepo(t, { ...FILES, 'tools/python': link('/usr/bin/python3') });
  const app = registry.project();
  await app.install(['@sea/tide']);
  assertInstalled(t, app);
  t.deepEqual(JSON.parse(app.read('tagshelf.json')).dependencies, { 'sea-tide': '*' });
  const { commit, tree } = registry.packages['sea-tide'].versions[0];
  t.like(JSON.parse(app.read('tagshelf.lock')).packages, {
    'sea-moon': { commit, tree, directory: 'libs/moon' },
    'sea-tide': { commit, tree, directory: 'libs/tide' },
  });
  t.deepEqual(
    await app.loadPath(),
    ['sea-moon', 'sea-tide/src'].map((path) => join(app.folder, 'packages', path)),
  );

  const copy = app.clone('copy');
  await copy.install([], { frozen: true });
  assertInstalled(t, copy);
  rmSync(join(registry.root, 'repos'), { recursive: true });
  rmSync(join(copy.folder, 'packages'), { recursive: true });
  await copy.clientWith({ offline: true }).install([], { frozen: true });
  assertInstalled(t, copy);

  rmSync(join(app.folder, 'packages/.tagshelf.json'));
  await app.uninstall(['@sea/tide']);
  t.deepEqual(await app.versions(), {});
});

test('members of an archive share one download, which is held to its tree', async (t) => {
  const registry = monorepo(t);
  const server = await serve(t, { '/sea.tgz': archiveOf(FILES) });
  for (const pkg of Object.values(registry.packages)) {
    pkg.repository = null;
    Object.assign(pkg.versions[0], { commit: null, tag: null, archive: `${server.url}/sea.tgz` });
  }
  registry.publish();
  const app = registry.project();
  await app.install(['sea-tide']);
  assertInstalled(t, app);
  t.is(server.log.length, 1);

  server.routes['/sea.tgz'] = archiveOf({ ...FILES, LICENSE: 'other' });
  await t.throwsAsync(app.clone('copy').install(), { message: /has changed since it was pinned/ });
  server.routes['/sea.tgz'] = answer(404);
  await t.throwsAsync(app.clone('later').install(), { message: /no such file/ });
});

test('a member with a wrong pin, no folder or a link out of the repository is refused', async (t) => {
  const registry = monorepo(t, { ...FILES, 'libs/tide/out': link('../../../x') });
  const app = registry.project();
  await t.throwsAsync(app.install(['sea-tide']), { message: /link "out", which leads out/ });
  const [release] = registry.packages['sea-moon'].versions;
  for (const [change, message] of [
    [{ directory: 'libs/gone' }, /has no folder "libs\/gone"/],
    [{ directory: '../..' }, /has no folder/],
    [{ directory: 'libs/moon', tree: 'a'.repeat(40) }, /not the pinned a{40}/],
  ]) {
    Object.assign(release, change);
    registry.publish();
    await t.throwsAsync(app.install(['sea-moon']), { message });
  }
  t.deepEqual(app.state(), []);
});

test("a member's own tag means its release, and a branch gives just its folder", async (t) => {
  const registry = monorepo(t);
  registry.repositories.sea.commit({ ...FILES, 'libs/moon/new': 'new' });
  registry.publish();
  const app = registry.project();
  await app.install(['sea-moon@@sea/moon@1.0']);
  await app.install([], { frozen: true });
  t.deepEqual(await app.versions(), { 'sea-moon': '1.0' });
  await app.install(['@sea/moon@HEAD']);
  const copy = app.clone('copy');
  await copy.install([], { frozen: true });
  t.deepEqual(readdirSync(join(copy.folder, 'packages/sea-moon')).sort(), ['new', 'sea']);
});

test("a member is found by its repository's name", async (t) => {
  const registry = monorepo(t);
  const { repository } = registry.packages['sea-tide'];
  Object.assign(registry.packages['sea-tide'], {
    member: true,
    repository: { ...repository, url: 'http://127.0.0.1/acme/harbour.git' },
  });
  registry.publish();
  const found = await registry.project().search('harbour');
  t.deepEqual(
    found.map(({ name }) => name),
    ['sea-tide'],
  );
});

test('every command takes a declared name', async (t) => {
  const release = (declaredName) => ({ '1.0': { declaredName, modules: [`${declaredName}/io`] } });
  const registry = world(
    t,
    { log: release('acme/log'), 'acme-log': release('other'), a: release('X'), b: release('x') },
    { isCached: true },
  );
  const app = registry.project();
  t.is((await app.search('acme/log'))[0].name, 'log');
  t.like(await app.info('Acme/Log@1.0'), { name: 'log', declaredName: 'acme/log' });
  await app.install(['acme/log@^1', 'other']);
  await app.install(['acme/log@^1'], { frozen: true });
  registry.release('log', '1.1', { declaredName: 'acme/log', modules: ['sea/log'] });
  registry.publish();
  await app.update(['acme/log']);
  await app.uninstall(['other']);
  t.deepEqual(await app.versions(), { log: '1.1' });

  for (const [spec, message] of Object.entries({
    x: /several packages call themselves "x". Write one of a, b/,
    'acme/lag': /Did you mean "acme\/log"/,
    'sea/log': /a module of "log"/,
    '(sea log)': /a module of "log"/,
    'vendor/absent': /no folder of that name either/,
  }))
    await t.throwsAsync(app.install([spec]), { message });

  app.write({ 'acme/log/code': '' });
  await app.install(['acme/log']);
  t.deepEqual(await app.versions(), { log: './acme/log (linked)' });
});

test('optional dependencies are neither installed nor checked, and unknown ones are told', async (t) => {
  const needs = { moon: { range: '>=9', optional: true }, absent: { optional: true } };
  const tide = { '1.0': { needs, dependenciesUnknown: true, manifest: 'package.json' } };
  const app = world(
    t,
    { tide, moon: { '1.0': { files: needing() } } },
    { isCached: true },
  ).project();
  await app.install(['tide']);
  t.deepEqual(await app.versions(), { tide: '1.0' });
  t.is(app.warnings.length, 1);
  t.regex(app.warnings[0], /dependencies of tide 1.0 are unknown.*package.json/);
  await app.install(['moon']);
  t.like(await app.info('tide'), { dependenciesUnknown: true, dependencies: [{ optional: true }] });
  t.deepEqual((await app.info('moon')).dependents, []);
});

test('a crawled monorepo gives each member by its declared name, from one commit', async (t) => {
  const member = (name, dependencies) =>
    JSON.stringify({ name: `@sea/${name}`, version: '1.0.0', dependencies });
  const files = {
    ...FILES,
    'package.json': '{"private": true, "workspaces": ["libs/*"]}',
    'libs/tide/package.json': member('tide', { '@sea/moon': 'workspace:^' }),
    'libs/moon/package.json': member('moon'),
  };
  const registry = world(t, { ocean: { '1.0.0': { files } } });
  const app = registry.project('app', { sources: [`dir::${join(registry.root, 'repos')}`] });
  t.like(await app.search('@sea/tide'), [{ name: 'sea-tide' }]);
  t.like(await app.info('@sea/moon'), { directory: 'libs/moon', dependents: ['sea-tide'] });
  await app.install(['@sea/tide@^1']);
  t.deepEqual(readdirSync(join(app.folder, 'packages/sea-moon')).sort(), ['package.json', 'sea']);
  t.is(app.read('packages/sea-tide/LICENSE'), 'MIT');
  const [moon, tide] = await app.list();
  t.is(moon.commit, tide.commit);
  const other = app.clone('other');
  await other.install([], { frozen: true });
  t.deepEqual(other.state(), app.state());
});
