// What people stumble on in package managers, each with the result that they expect.
import test from 'ava';
import { lstatSync, mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from '../support/folders.js';
import { cachedWorld, needing, world } from './world.js';

const identities = {
  'its manifest': ['checkout', needing({}, { name: 'core', devDependencies: { check: '*' } })],
  'its folder': ['core', { 'package.yml': 'dev-dependencies: [check]' }],
  'its git remote': [
    'checkout',
    (url) => ({
      '.git/config': `[remote "origin"]\nurl = ${url}`,
      'tagshelf.json': '{"dependencies": {"check": "*"}}',
    }),
  ],
};
for (const [how, [folder, files]] of Object.entries(identities)) {
  test(`a project that ${how} names meets what its tools need of it`, async (t) => {
    for (const range of ['>=1 <2', '>=2 <3']) {
      const needs = { core: range };
      const registry = cachedWorld(t, { core: { '1.0': {} }, check: { '1.0': { needs } } });
      const app = registry.project(folder);
      app.write(typeof files === 'function' ? files(registry.urlOf('core')) : files);
      await app.install();
      await app.install([], { frozen: true });
      await app.update();
      t.like(await app.list(), [{ name: 'check', outside: [] }, undefined]);
      t.deepEqual(app.warnings, []);
    }
  });
}

test('a project gets a release of itself only by asking for one', async (t) => {
  const needs = { core: '*' };
  const registry = cachedWorld(t, { core: { '1.0': {} }, check: { '1.0': { needs } } });
  const app = registry.project();
  app.write(needing({ check: '*' }, { name: 'core' }));
  await app.install();
  await app.install(['core']);
  t.like(await app.list(), [{ name: 'check', dependencies: ['core'] }, { name: 'core' }]);
  const namesake = registry.project('core');
  await namesake.install(['check']);
  t.true(namesake.has('packages/core'));
});

test('a short commit id is installed, from a manifest or as typed', async (t) => {
  const registry = world(t, { core: { '1.0': {} } });
  const commit = registry.repositories.core.commit({ version: 'pinned' });
  registry.repositories.core.commit({ version: 'later' });
  registry.release('tide', '1.0', { needs: { core: { range: null, ref: commit.slice(0, 7) } } });
  registry.publish();
  for (const spec of ['tide', `core@${commit.slice(0, 9)}`]) {
    const app = registry.project(spec);
    await app.install([spec]);
    await app.install([], { frozen: true });
    t.is(app.read('packages/core/version'), 'pinned');
    t.is(JSON.parse(app.read('tagshelf.lock')).packages.core.commit, commit);
  }
  await t.throwsAsync(registry.project().install(['core@abcdef0']), { message: /No one commit/ });
});

test('a pre-release is advised only where asking for it works', async (t) => {
  const tide = { '1.0': { needs: { core: '>=2 <3' } } };
  const app = cachedWorld(t, { tide, core: { '2.0-beta1': {} } }).project();
  const { message } = await t.throwsAsync(app.install(['tide', 'core@2.0-beta1']));
  t.regex(message, /core has only 2.0-beta1/);
  t.notRegex(message, /ask for core@/);
});

test('a Git LFS pointer is named', async (t) => {
  const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${'a'.repeat(64)}\nsize 9\n`;
  const files = { 'data/tables.bin': pointer, 'notes.txt': `The format:\n${pointer}` };
  const app = cachedWorld(t, { tide: { '1.0': { files } } }).project();
  await app.install(['tide']);
  t.regex(app.warnings.join(), /Git LFS.*installed: data\/tables.bin\. /);
});

test('a lost or emptied tagshelf.json loses nothing', async (t) => {
  const app = cachedWorld(t, { tide: { '1.0': {} }, moon: { '1.0': {} } }).project();
  await app.install(['tide']);
  for (const text of ['', ' \n', '// to do', 'null', undefined]) {
    if (text === undefined) rmSync(join(app.folder, 'tagshelf.json'));
    else app.write({ 'tagshelf.json': text });
    const before = app.state();
    const message = /is (empty|missing), but tagshelf.lock was made for tide/;
    for (const run of [
      app.install,
      app.update,
      () => app.install(['moon']),
      () => app.addSource('index:..'),
    ])
      await t.throwsAsync(run(), { name: 'UsageError', message });
    t.deepEqual(app.state(), before);
  }
  app.write({ 'tagshelf.json': '{}' });
  await app.install();
  t.deepEqual(await app.versions(), {});
});

test('a mistake in tagshelf.json gets its line and what to write', async (t) => {
  const app = world(t).project();
  for (const [text, message] of [
    ['```json\n{}\n```', /json:1:1: .*Markdown fence/],
    ["{\n'trust': []}", /json:2:1: .*straight double quotes/],
    ['{\n“trust”: []}', /json:2:1: .*straight double quotes/],
    ['{\ntrust: []}', /json:2:1: .*in double quotes/],
    ['{\n# ours\n}', /json:2:1: .*comment with \/\//],
    ['{"trust": []\n"sources": []}', /json:2:1: .*put a comma/],
    ['{"dependencies": {\n"sun": "..\\sun"}}', /json:2:\d+: .*for a backslash/],
    ['{"dependencies": {\n"tide": ">>1"}}', /json:2: ">>1" is no version/],
    ['{"dependencies": {\n"tide 1.2": ""}}', /json:2: .*no space/],
    ['{\n"dependencies": ["tide"]}', /json:2: .*as in \{"tide"/],
    ['{"sources": [\n"acme"]}', /json:2: /],
    ['{\n"source": "github-org::acme"}', /json:2: .*mean "sources"/],
    ['{\n"trusts": ["https://h.example/a/"]}', /json:2: .*mean "trust"/],
  ]) {
    app.write({ 'tagshelf.json': text });
    await t.throwsAsync(app.install(), { name: 'UsageError', message });
  }
});

test("other tools' keys are kept, and a name is read as meant", async (t) => {
  const app = cachedWorld(t, {
    tide: { '1.0': { declaredName: '@sea/tide' } },
    moon: { '1.0': {} },
  }).project();
  const others = { rust: '1.70', resources: ['a.png'], source: 'src/main.scm', deps: { sun: '*' } };
  app.write({
    'tagshelf.json': JSON.stringify({ ...others, dependencies: { '@sea/tide': '^1', Moon: '*' } }),
  });
  await app.install();
  const dependencies = { moon: '*', tide: '^1' };
  t.deepEqual(JSON.parse(app.read('tagshelf.json')), { ...others, dependencies });
  app.write({ 'tagshelf.json': '{\n"requires": {"tide": "*"}}' });
  await app.search();
  t.regex(app.warnings.at(-1), /json:2: "requires" is not read.*write "dependencies"/);
});

test('the lock keeps its line ends, and both files stay links', async (t) => {
  const registry = cachedWorld(t, { tide: { '1.0': {} }, moon: { '1.0': {} } });
  const [shared, app] = [registry.project('shared'), registry.project()];
  await shared.install(['tide']);
  shared.write({ 'tagshelf.lock': shared.read('tagshelf.lock').replaceAll('\n', '\r\n') });
  const files = ['tagshelf.json', 'tagshelf.lock'];
  for (const file of files) symlinkSync(`../shared/${file}`, join(app.folder, file));
  await app.install(['moon']);
  await app.addSource('index:..');
  t.true(files.every((file) => lstatSync(join(app.folder, file)).isSymbolicLink()));
  t.regex(shared.read('tagshelf.json'), /moon[^]*index:\.\./);
  t.regex(shared.read('tagshelf.lock'), /"moon": \{\r\n/);
  t.notRegex(shared.read('tagshelf.lock'), /[^\r]\n/);
  rmSync(shared.folder, { recursive: true });
  await t.throwsAsync(app.install(['moon']), { message: /is a link to .* which is not there/ });
});

test('a journal that came with the project is not undone through a link', async (t) => {
  const registry = world(t);
  const app = registry.project();
  writeFiles(registry.root, { outside: 'mine' });
  symlinkSync('../outside', join(app.folder, 'tagshelf.json'));
  const files = [{ file: 'settings', base64: btoa('{}'), link: '1 1' }];
  app.write({ 'packages/.tagshelf-work/journal.json': JSON.stringify({ folders: [], files }) });
  mkdirSync(join(app.folder, 'packages/.tagshelf-work/old'));
  await app.list();
  t.is(readFileSync(join(registry.root, 'outside'), 'utf8'), 'mine');
});

test("edited files are named, and a desktop's litter is no edit", async (t) => {
  const files = { kept: '', gone: '', 'src/changed': '' };
  const app = cachedWorld(t, { tide: { '1.0': { files } } }).project();
  const litter = { 'packages/tide/.DS_Store': 'x', 'packages/tide/src/Thumbs.db': 'x' };
  await app.install(['tide']);
  app.write({ ...litter, 'packages/tide/src/changed': 'x', 'packages/tide/añadido': '' });
  rmSync(join(app.folder, 'packages/tide/gone'));
  await t.throwsAsync(app.uninstall(['tide']), {
    message: /edited \(añadido, gone, src\/changed\)/,
  });
  await app.install([], { force: true });
  app.write(litter);
  t.like(await app.list(), [{ state: 'installed' }]);
  await app.uninstall(['tide']);
  t.false(app.has('packages/tide'));
});

test('a new major version is told, with a way back that works', async (t) => {
  const registry = cachedWorld(t, {
    tide: { 1.4: {} },
    moon: { '0.3.1': {} },
    sun: { '1.0': {} },
    star: { '1.0': {} },
  });
  const app = registry.project();
  await app.install(['tide', 'moon', 'sun', 'star@^1']);
  for (const [name, version] of Object.entries({
    tide: '2.0',
    moon: '0.4',
    sun: '1.1',
    star: '2.0',
  }))
    registry.release(name, version);
  registry.publish();
  await app.update();
  await app.install(['star@^2']);
  const advised = app.warnings.map((text) => /major version.*install "(.*)"$/.exec(text)[1]);
  t.deepEqual(advised.sort(), ['moon@^0.3', 'tide@^1']);
  await app.install(advised);
  await app.update();
  t.deepEqual(await app.versions(), { moon: '0.3.1', star: '2.0', sun: '1.1', tide: '1.4' });
});

test('a library that the load path will not find is named, with a way to load it', async (t) => {
  const library = (name) => `(define-library (${name}) (export a))`;
  const lost = { 'sea/tide/tide.sld': library('sea tide') };
  const found = {
    'lib/sea/moon.sld': library('sea moon'),
    'srfi/%3a1.guile.sls': '(library (srfi :1) (export a) (import (rnrs)))',
    'src/sea/wave.scm': '(define-module (sea wave) #:export (a))',
  };
  const releases = { tide: { '1.0': { files: lost } }, moon: { '1.0': { files: found } } };
  const app = cachedWorld(t, releases).project();
  await app.install(['tide', 'moon']);
  t.is(app.warnings.length, 1);
  t.regex(app.warnings[0], /^in tide, \(sea tide\) .* -l packages\/tide\/sea\/tide\/tide.sld"/);
  t.true((await app.loadPath()).includes(join(app.folder, 'packages/moon/src')));
});

test('a stability flag is read as in Composer, and the advice on a damaged journal works', async (t) => {
  const app = cachedWorld(t, { core: { '2.0.0-beta1': {} } }).project();
  await t.throwsAsync(app.install(['core@^2.0@rc']), { name: 'ConflictError' });
  await app.install(['core@^2.0@beta']);
  t.deepEqual(JSON.parse(app.read('tagshelf.json')).dependencies, { core: '^2.0@beta' });
  app.write({ 'packages/.tagshelf-work/journal.json': '{', 'packages/.tagshelf-work/old/x': '' });
  const damaged = await t.throwsAsync(app.install(), { name: 'TagshelfError' });
  rmSync(/Delete (.*), then/.exec(damaged.message)[1], { recursive: true });
  await app.install();
  t.deepEqual(await app.versions(), { core: '2.0.0-beta1' });
});

test('a file or folder in the way is named, as is a source that was probably meant', async (t) => {
  const app = cachedWorld(t, { tide: { '1.0': {} } }).project();
  app.write({ packages: '' });
  await t.throwsAsync(app.install(['tide']), { message: /packages is a file.*TAGSHELF_DIR/ });
  t.deepEqual(await app.list(), []);
  rmSync(join(app.folder, 'packages'));
  await app.addSource('index:..');
  await t.throwsAsync(app.removeSource('..'), { message: /Did you mean index:\.\.\?/ });
  mkdirSync(join(app.folder, 'tagshelf.lock'));
  await t.throwsAsync(app.install(['tide']), { message: /tagshelf\.lock/ });
});
