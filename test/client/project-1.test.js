import test from 'ava';
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot, readJson } from '../support/folders.js';
import { world } from './world.js';

// Users have projects like this one. Never regenerate it: fix the code that fails to open it.
const fixture = join(projectRoot, 'test/fixtures/project-1');
const stored = readJson(fixture, 'tagshelf.lock');

/** Offline and with an empty cache, so all that the client knows is in the project's files. */
function openCopy(t) {
  const app = world(t).project('app', { sources: undefined, offline: true });
  cpSync(fixture, app.folder, { recursive: true, verbatimSymlinks: true });
  return app;
}

test('a format 1 project opens, and is up to date as it stands', async (t) => {
  const app = openCopy(t);
  const before = app.state();
  t.deepEqual(await app.listSources(), ['index:https://registry.example/index.json']);
  t.deepEqual(
    (await app.list()).map(({ name, label, direct, state }) => [name, label, direct, state]),
    [
      ['chart', '2.0', true, 'installed'],
      ['clock', `main (${stored.packages.clock.commit.slice(0, 7)})`, true, 'installed'],
      ['moon', '1.0', false, 'installed'],
      ['star', '3.1', true, 'installed'],
      ['sun', './sun (linked)', true, 'installed'],
      ['tide', '1.2', true, 'installed'],
    ],
  );
  t.deepEqual(
    await app.loadPath(),
    ['chart', 'clock', 'moon', 'star', 'sun', 'tide/lib'].map((path) =>
      join(app.folder, 'packages', path),
    ),
  );
  for (const frozen of [true, false])
    t.deepEqual(await app.install([], { frozen }), { changes: [], total: 6 });
  t.deepEqual(app.state(), before);
});

test('its receipts still tell an edited package from a missing or untouched one', async (t) => {
  const app = openCopy(t);
  app.write({ 'packages/tide/lib/sea/tide.sld': 'mine' });
  rmSync(join(app.folder, 'packages/moon'), { recursive: true });
  const states = Object.fromEntries((await app.list()).map(({ name, state }) => [name, state]));
  t.like(states, { tide: 'edited', moon: 'missing', star: 'installed' });
  await t.throwsAsync(app.uninstall(['tide']), { message: /has been edited/ });
});

test('a change to it keeps every other pin, comment and key', async (t) => {
  const app = openCopy(t);
  t.like(await app.uninstall(['tide']), { changes: [{ name: 'tide', to: null }], total: 5 });
  const { tide, ...others } = stored.packages;
  const lock = readJson(app.folder, 'tagshelf.lock');
  t.like(lock, { packages: others, sources: stored.sources, trust: stored.trust });
  t.false(app.read('tagshelf.lock').includes(tide.commit));
  t.regex(app.read('tagshelf.json'), /\/\/ Comments and other keys are kept.*"editor"/s);
});
