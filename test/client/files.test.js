import test from 'ava';
import {
  mkdirSync,
  readdirSync,
  readlinkSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { folderTreeId } from '../../dist/transport/archive/folder-tree.js';
import { run } from '../support/command.js';
import { projectRoot, writeFiles } from '../support/folders.js';
import { link } from '../support/repository.js';
import { needing, world } from './world.js';

test("installs exactly the pinned tree, whatever git's attributes ask", async (t) => {
  const files = {
    '.gitattributes': '* text eol=crlf ident\nkept export-ignore\n',
    kept: '$Id$\nline\n',
    'bin/run': { mode: '100755', content: '#!/bin/sh\n' },
    'bin/alias': link('../kept'),
    'naïve name': Buffer.from([0, 10, 255, 10]),
    empty: '',
  };
  const registry = world(t, { tide: { '1.0': { files } } });
  const app = registry.project();
  await app.install(['tide']);
  t.is(
    await folderTreeId(join(app.folder, 'packages/tide')),
    registry.packages.tide.versions[0].tree,
  );
});

const hostile = {
  'a link upwards': { out: link('../../tagshelf.json') },
  'an absolute link': { out: link('/tmp') },
  'two links that climb together': { 'a/here': link('..'), out: link('a/here/..') },
  'a .git folder': { 'sub/.GIT/config': '' },
  'a path with ..': { '../escaped': '' },
  'a link and a folder of one name': { a: link('b'), 'a/file': '' },
};
for (const [what, files] of Object.entries(hostile)) {
  test(`refuses a tree with ${what}`, async (t) => {
    const app = world(t, { tide: { '1.0': { files } } }).project();
    const message = /unsafe path|leads out of its folder|two files/;
    await t.throwsAsync(app.install(['tide']), { name: 'TagshelfError', message });
    t.deepEqual(app.state(), []);
  });
}

test('a moved tag changes nothing, and a wrong pin is refused', async (t) => {
  const registry = world(t, { tide: { '1.0': {} } });
  const app = registry.project();
  await app.install(['tide']);
  registry.packages.tide.versions = [];
  registry.release('tide', '1.0', { files: { version: 'moved' } });
  registry.publish();
  const copy = app.clone('copy');
  await copy.install([], { frozen: true });
  t.is(copy.read('packages/tide/version'), '1.0');
  t.is(copy.read('tagshelf.lock'), app.read('tagshelf.lock'));

  registry.packages.tide.versions[0].tree = 'a'.repeat(40);
  registry.publish();
  await t.throwsAsync(registry.project('other').install(['tide']), {
    message: /not the pinned a{40}/,
  });
});

test('--frozen fails whenever the lock would change', async (t) => {
  const app = world(t, { tide: { '1.0': {} }, moon: { '1.0': {} } }).project();
  const fails = async (specs, message) => {
    const before = app.state();
    await t.throwsAsync(app.install(specs, { frozen: true }), { message });
    t.deepEqual(app.state(), before);
  };
  await fails(['tide'], /there is none yet/);
  await app.install(['tide']);
  await fails(['moon'], /not made for moon@\*/);
  app.write({ 'tagshelf.json': '{}' });
  await fails([], /tide would change/);
  app.write(needing({ moon: '1' }));
  await fails([], /manifest have changed/);
});

test('an edited package is neither replaced nor removed without force', async (t) => {
  const app = world(t, { tide: { '1.0': {}, '2.0': {} } }).project();
  await app.install(['tide@1.0']);
  app.write({ 'packages/tide/notes': 'mine' });
  const before = app.state();
  await t.throwsAsync(app.install(['tide@2.0']), { message: /packages.tide has been edited/ });
  await t.throwsAsync(app.uninstall(['tide']), { message: /--force/ });
  await app.install();
  t.deepEqual(app.state(), before);
  t.is((await app.list())[0].state, 'edited');
  await app.install([], { force: true });
  t.false(app.has('packages/tide/notes'));
});

test("a folder of the user's own is left alone, and a lost receipt is made anew", async (t) => {
  const app = world(t, { tide: { '1.0': {} }, mine: { '1.0': {} } }).project();
  app.write({ 'packages/mine/code': 'mine' });
  await t.throwsAsync(app.install(['mine']), { message: /not installed by Tagshelf/ });
  await app.install(['tide']);
  rmSync(join(app.folder, 'packages/.tagshelf.json'));
  await app.uninstall(['tide']);
  t.deepEqual(readdirSync(join(app.folder, 'packages')), ['mine']);
});

test('follows a lock that was pulled from elsewhere', async (t) => {
  const registry = world(t, { tide: { '1.0': {}, '2.0': {} }, moon: { '1.0': {} } });
  const [app, other] = [registry.project(), registry.project('other')];
  await Promise.all([app.install(['tide@1.0']), app.install(['moon']), other.install(['tide'])]);
  t.deepEqual(await app.versions(), { moon: '1.0', tide: '1.0' });
  app.write({
    'tagshelf.json': other.read('tagshelf.json'),
    'tagshelf.lock': other.read('tagshelf.lock'),
  });
  await app.install([], { frozen: true });
  t.deepEqual(app.state(), other.state());
});

test('a failed or stopped download leaves the project as it was', async (t) => {
  const registry = world(t, { tide: { '1.0': {}, '2.0': {} }, moon: { '1.0': {} } });
  const app = registry.project();
  await app.install(['tide@1.0']);
  const before = app.state();
  const stop = new AbortController();
  const onProgress = ({ done }) => done === 1 && stop.abort(new Error('stopped'));
  const stopped = app.clientWith({ signal: stop.signal, onProgress }).install(['tide@2.0']);
  await t.throwsAsync(stopped, { message: 'stopped' });
  rmSync(join(registry.root, 'repos/moon'), { recursive: true });
  await t.throwsAsync(app.install(['tide@2.0', 'moon']), { message: /could not get moon 1.0/ });
  t.deepEqual(app.state(), before);
});

// Journal, moon in, tide out, tide in, tagshelf.json, the lock, the receipts.
for (const renames of [3, 6]) {
  test(`a run killed after ${renames} of its renames is undone by the next command`, async (t) => {
    const registry = world(t, { tide: { '1.0': {}, '2.0': {} }, moon: { '1.0': {} } });
    const app = registry.project();
    await app.install(['tide@1.0']);
    const before = app.state();
    const cache = join(registry.root, 'cache');
    const options = { project: app.folder, cache, sources: ['index:..'] };
    const script = `
      import fs from 'node:fs';
      const { renameSync } = fs;
      let left = ${renames};
      fs.renameSync = (...paths) => {
        renameSync(...paths);
        if (--left === 0) process.kill(process.pid, 'SIGKILL');
      };
      (await import('node:module')).syncBuiltinESMExports();
      const { createClient } = await import('./dist/client/index.js');
      await createClient(${JSON.stringify(options)}).install(['tide@2.0', 'moon']);`;
    const { signal } = await run(process.execPath, ['--input-type=module', '-e', script], {
      cwd: projectRoot,
    });
    t.is(signal, 'SIGKILL');
    await app.list();
    t.deepEqual(app.state(), before);
  });
}

test('a damaged cache entry is fetched again', async (t) => {
  const registry = world(t, { tide: { '1.0': {} } });
  await registry.project().install(['tide']);
  const { commit } = registry.packages.tide.versions[0];
  writeFileSync(join(registry.root, 'cache/packages', commit, 'files/version'), 'spoilt');
  const other = registry.project('other');
  await other.install(['tide']);
  t.is(other.read('packages/tide/version'), '1.0');
});

test('files in the cache are held to the pinned tree too', async (t) => {
  const registry = world(t, { tide: { '1.0': {} } }, { isCached: true });
  registry.packages.tide.versions[0].tree = 'a'.repeat(40);
  registry.publish();
  const app = registry.project('app', { offline: true });
  await t.throwsAsync(app.install(['tide']), { message: /not the pinned a{40}/ });
  t.deepEqual(app.state(), []);
});

test('an edit made during a download is not lost', async (t) => {
  const app = world(t, { tide: { '1.0': {}, '2.0': {} } }, { isCached: true }).project();
  await app.install(['tide@1.0']);
  const onProgress = ({ done }) => done === 1 && app.write({ 'packages/tide/notes': 'mine' });
  await t.throwsAsync(app.clientWith({ onProgress }).install(['tide@2.0']), {
    message: /has been edited/,
  });
  t.is(app.read('packages/tide/notes'), 'mine');
  t.deepEqual(await app.versions(), { tide: '1.0' });
});

test('a linked folder stands in for a package, and is never written to', async (t) => {
  const needs = { tide: '>=1' };
  const registry = world(t, {
    tide: { '1.0': {} },
    moon: { '1.0': {} },
    ship: { '1.0': { needs } },
  });
  const pkgfile = (more) => ({
    pkgfile: `(package (version v1.1) (source-directory "lib") ${more})`,
  });
  const checkout = writeFiles(join(registry.root, 'dev/tide'), {
    'lib/sea/tide.scm': '',
    ...pkgfile(''),
  });
  const app = registry.project();
  await app.install(['ship', '../dev/tide']);
  t.is(readlinkSync(join(app.folder, 'packages/tide')), '../../dev/tide');
  t.true((await app.loadPath()).includes(join(app.folder, 'packages/tide/lib')));
  writeFiles(checkout, pkgfile('(dependencies moon)'));
  await app.install();
  t.true(app.has('packages/moon'));
  await app.uninstall(['tide']);
  t.deepEqual(await app.versions(), { ship: '1.0', tide: '1.0' });
  t.true(statSync(join(checkout, 'lib/sea/tide.scm')).isFile());
});

test('packages can go to another folder', async (t) => {
  const app = world(t, { tide: { '1.0': {} } }).project('app', { packagesFolder: 'vendor/lisp' });
  mkdirSync(join(app.folder, 'vendor'));
  await app.install(['tide']);
  t.deepEqual(await app.loadPath(), [join(app.folder, 'vendor/lisp/tide')]);
  t.false(app.has('packages'));
});

test('a packages folder that leads out of the project is used only if it was chosen', async (t) => {
  const registry = world(t, { tide: { '1.0': {} } });
  const [app, elsewhere] = [registry.project(), registry.project('elsewhere')];
  symlinkSync(elsewhere.folder, join(app.folder, 'packages'));
  await t.throwsAsync(app.install(['tide']), { message: /leads out of the project/ });
  t.deepEqual(elsewhere.state(), []);
  await app.clientWith({ packagesFolder: 'packages' }).install(['tide']);
  t.true(elsewhere.has('tide/version'));
});
