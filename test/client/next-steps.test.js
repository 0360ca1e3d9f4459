// An error or warning names a next step, and that step works.
import test from 'ava';
import { join } from 'node:path';
import { tagshelf } from '../support/command.js';
import { Repository } from '../support/repository.js';
import { cachedWorld, needing } from './world.js';

const tides = { tide: { '1.0': {}, '2.0': {} } };
const failure = async (t, promise) => (await t.throwsAsync(promise)).message;

test('a version in the wrong place leads to the command that takes it', async (t) => {
  const app = cachedWorld(t, tides).project();
  t.regex(await failure(t, app.install(['tide', '1.0'])), /write NAME@1.0\.$/);
  await app.install(['tide@1.0']);
  const [, spec] = /run: tagshelf install "(.*)"$/.exec(await failure(t, app.update(['tide@2'])));
  await app.install([spec]);
  t.deepEqual(await app.versions(), { tide: '2.0' });
});

test('a path given as a source is told its kinds, and a wrong one where to correct it', async (t) => {
  const app = cachedWorld(t, tides).project('app', { sources: undefined });
  const [, source] = /Write (\S+) for a registry/.exec(await failure(t, app.addSource('..')));
  await app.addSource(source);
  t.like(await app.search(''), [{ name: 'tide' }]);
  const flagged = app.clientWith({ sources: ['index:none'] });
  t.regex(await failure(t, flagged.search('')), /Correct its path\.$/);
  await app.addSource('index:none');
  t.regex(await failure(t, app.install(['tide'])), /Correct its path in tagshelf.json\.$/);
});

test('an archive of another kind is told what is read', async (t) => {
  const app = cachedWorld(t, tides).project();
  app.write({ 'tide.zip': 'PK' });
  for (const spec of ['./tide.zip', `file://${app.folder}/tide.zip`])
    t.regex(await failure(t, app.install([spec])), /give a \.tar\.gz, or .*unpack/i);
});

test("a monorepo's URL leads to its members' releases", async (t) => {
  const registry = cachedWorld(t, tides);
  const files = {
    'package.json': '{"private": true, "workspaces": ["moon"]}',
    'moon/package.json': '{"name": "moon", "version": "1.0.0"}',
    'sun/package.json': '{"name": "sun", "version": "1.0.0"}',
  };
  const url = `file://${Repository.of({ 'moon@1.0.0': files }).writeTo(join(registry.root, 'sky'))}`;
  const app = registry.project('app', { sources: undefined });
  await app.install([url]);
  await app.addSource(/moon@1.0.0.*"tagshelf source add (\S+)"/.exec(app.warnings.join())[1]);
  const [{ name }] = await app.search('');
  await app.install([name]);
  t.like(await app.versions(), { [name]: '1.0.0' });
  t.is(app.read(`packages/${name}/package.json`), files['moon/package.json']);
});

test('what no source has is told when it is new, not at every command', async (t) => {
  const app = cachedWorld(t, { ...tides, boat: { '1.0': { needs: { oar: '*' } } } }).project();
  const told = () => app.warnings.splice(0).map((text) => text.split(', which')[0]);
  app.write({ 'sail/package.json': '{}' });
  await app.install(['boat', './sail']);
  t.deepEqual(told(), ['boat 1.0 needs oar']);
  await app.install(['tide']);
  t.deepEqual(told(), []);
  app.write({ 'sail/package.json': needing({ mast: '*' })['package.json'] });
  await app.install();
  t.deepEqual(told(), ['sail ./sail (linked) needs mast']);
});

test('wrong arguments point to the help of their command', async (t) => {
  const { code, stderr } = await tagshelf(['source', 'add', '--global', 'x']);
  t.is(code, 2);
  t.is(stderr, `error: unknown option '--global'. See "tagshelf source add --help".\n`);
});
