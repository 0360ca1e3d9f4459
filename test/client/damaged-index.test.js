import test from 'ava';
import { parsePartialIndex } from '../../dist/client/sources/partial-index.js';
import { writeFiles } from '../support/folders.js';
import { world } from './world.js';

/** The text of a registry's index, after `change` has had its packages by name. */
function changed(registry, change) {
  const index = JSON.parse(registry.indexText());
  change(Object.fromEntries(index.packages.map((pkg) => [pkg.name, pkg])), index.packages);
  return JSON.stringify(index);
}

test('a damaged entry spoils only its package, which keeps its name and its lock', async (t) => {
  const registry = world(t, {
    tide: { '1.0': {} },
    ship: { '1.0': { needs: { tide: '*' } } },
    moon: { '1.0': {} },
  });
  const rival = world(t, { tide: { '9.0': {} } });
  const sources = [registry, rival].map(({ root }) => `index:${root}`);
  const locked = registry.project('locked', { sources });
  await locked.install(['tide']);
  const text = changed(registry, ({ tide }) => delete tide.versions[0].tree);
  writeFiles(registry.root, { 'index.json': text });

  const app = registry.project('app', { sources });
  t.like(await app.search(), [{ name: 'moon' }, { name: 'ship' }, undefined]);
  t.regex(app.warnings.join(), /damaged entry for tide \(versions\.0\.tree/);
  await app.install(['moon']);
  const message = /its entry in index:.* is damaged/;
  for (const spec of ['tide', 'tide@HEAD', 'ship'])
    await t.throwsAsync(app.install([spec]), { message });
  await t.throwsAsync(app.info('tide'), { message });

  const copy = locked.clone('copy');
  await copy.install(['moon']);
  t.is(copy.read('packages/tide/version'), '1.0');
});

test('only what an install depends on makes an entry damaged', (t) => {
  const registry = world(t, { tide: { '1.0': { needs: { moon: '*' } } }, moon: { '1.0': {} } });
  const cases = [
    [({ tide }) => Object.assign(tide, { keywords: 'sea', readme: 'x', license: undefined }), []],
    [({ tide }) => (tide.versions[0].date = 'yesterday'), []],
    [({ tide }) => (tide.versions[0].dependencies[0].declared = null), []],
    [({ tide }) => (tide.versions[0].dependencies = null), ['tide']],
    [({ tide }) => (tide.versions[0].commit = 'v1.0'), ['tide']],
    [({ tide }) => tide.versions.push(tide.versions[0]), ['tide']],
    [({ tide }, all) => all.push(tide), ['tide']],
    [(_, all) => all.push({ name: '../up' }, null), ['package 3', 'package 4']],
  ];
  for (const [change, expected] of cases) {
    const { packages, damaged } = parsePartialIndex(changed(registry, change), 'it');
    t.deepEqual([...damaged.keys()], expected, String(change));
    t.is(packages.length, 2);
  }
});

test('an index with nothing to use is refused whole', (t) => {
  const cases = {
    '{"formatVersion": 1, "packages": [': /not whole JSON/,
    '[]': /needs "formatVersion"/,
    '{"formatVersion": 2}': /Upgrade Tagshelf/,
    '{"formatVersion": 1, "packages": [{"name": "tide"}]}': /damaged \(tide: status/,
  };
  for (const [text, message] of Object.entries(cases))
    t.throws(() => parsePartialIndex(text, 'it'), { message });
  t.deepEqual(parsePartialIndex('{"formatVersion": 1, "packages": []}', 'it').packages, []);
});
