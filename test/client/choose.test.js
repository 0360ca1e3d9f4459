import test from 'ava';
import { needing, cachedWorld as world } from './world.js';

const rivals = {
  core: { '1.0': {}, 1.5: {}, '2.0': {} },
  left: { '1.0': { needs: { core: '<2' } }, '2.0': { needs: { core: '>=2 <3' } } },
  right: { '1.0': { needs: { core: '<2' } } },
};

test('backs out of a version that leads to a conflict', async (t) => {
  const app = world(t, rivals).project();
  await app.install(['left', 'right']);
  t.deepEqual(await app.versions(), { core: '1.5', left: '1.0', right: '1.0' });
});

test('explains a conflict as a chain, and changes nothing', async (t) => {
  const app = world(t, rivals).project();
  await app.install(['right']);
  const before = app.state();
  const { chain } = await t.throwsAsync(app.install(['left@2']), { name: 'ConflictError' });
  t.deepEqual(chain, [
    'the project needs left >=2 <3',
    'left 2.0 needs core >=2 <3',
    'the project needs right',
    'right 1.0 needs core <2',
  ]);
  t.deepEqual(app.state(), before);
});

test('a chain says where a need is written, and when a pre-release is the trouble', async (t) => {
  const app = world(t, {
    core: { '1.0': {}, '2.0-rc.1': {} },
    old: { '1.0': { needs: { core: '*' } } },
    bold: { '1.0': { needs: { core: '>=2.0-rc.1' } } },
  }).project();
  const chainOf = async (specs) => (await t.throwsAsync(app.install(specs))).chain;
  t.deepEqual(
    (await chainOf(['old', 'bold'])).filter((step) => step.startsWith('old')),
    ['old 1.0 needs core, which takes no pre-release unless the project asks for core@2.0-rc.1'],
  );
  app.write(needing({ core: '>=1' }));
  t.deepEqual(await chainOf(['core@2.0-rc.1']), [
    "the project's manifest needs core >=1, which takes no pre-release",
    'the project needs core 2.0-rc.1',
  ]);
});

test('one project moves up and down between versions', async (t) => {
  const versions = ['1.2', '1.2.5', '1.3.0', '1.3.1', '2.0', '3.0-rc.1'].map((one) => [one, {}]);
  const app = world(t, { tide: Object.fromEntries(versions) }).project();
  const steps = [
    ['tide@1.2', '1.2'],
    ['tide@1.3', '1.3.1'],
    ['tide@~> 1.2.1', '1.2.5'],
    ['tide@v1.3.0', '1.3.0'],
    ['tide@3.0-rc.1', '3.0-rc.1'],
    ['tide', '2.0'],
  ];
  for (const [spec, version] of steps) {
    await app.install([spec]);
    t.is(app.read('packages/tide/version'), version, spec);
  }
});

const impossible = {
  'tide@7': 'tide has only 1.0',
  'tide@1.1': 'tide 1.1 was withdrawn',
  'tide@v1.1': 'tide 1.1 was withdrawn',
  beta: 'beta has only pre-releases (ask for beta@1.0-rc.1)',
  tyde: 'Did you mean "tide"?',
  'tide@mian': 'Did you mean tide@main?',
};
for (const [spec, message] of Object.entries(impossible)) {
  test(`says why ${spec} cannot be installed`, async (t) => {
    const tide = { '1.0': {}, 1.1: { withdrawn: true } };
    const app = world(t, { tide, beta: { '1.0-rc.1': {} } }).project();
    await t.throwsAsync(app.install([spec]), { message: (text) => text.includes(message) });
    t.deepEqual(app.state(), []);
  });
}

test("installs the project's development needs, but no dependency's", async (t) => {
  const needs = { lint: { dev: true }, chicken: { platform: true }, moon: '*' };
  const app = world(t, {
    tide: { '1.0': { needs } },
    lint: { '1.0': {} },
    check: { '1.0': {} },
  }).project();
  app.write(needing({ tide: '^1' }, { devDependencies: { check: '*' } }));
  await app.install();
  t.deepEqual(await app.versions(), { check: '1.0', tide: '1.0' });
  t.deepEqual(
    app.warnings.map((text) => text.split(',')[0]),
    ['tide 1.0 needs moon'],
  );
  app.write(needing({ tide: '^1' }));
  await app.install();
  t.false(app.has('packages/check'));
});

test("a manifest that names no version accepts the project's pre-release", async (t) => {
  const core = { '1.0': {}, '2.0-rc.1': {} };
  const app = world(t, { core, tide: { '1.0': { needs: { core: '*' } } } }).project();
  await app.install(['tide', 'core@2.0-rc.1']);
  await app.install([], { frozen: true });
  await app.uninstall(['core']);
  t.deepEqual(await app.versions(), { core: '1.0', tide: '1.0' });
});

test('the lock holds versions until update, which can take one name', async (t) => {
  const registry = world(t, { moon: { '1.0': {} }, sun: { '1.0': {} }, tide: { '1.0': {} } });
  const app = registry.project();
  await app.install(['moon@^1', 'sun']);
  for (const version of ['1.1', '2.0']) {
    for (const name of ['moon', 'sun']) registry.release(name, version);
  }
  registry.publish();
  await app.install(['tide']);
  t.deepEqual(await app.versions(), { moon: '1.0', sun: '1.0', tide: '1.0' });
  t.deepEqual((await app.update(['moon'])).changes, [{ name: 'moon', from: '1.0', to: '1.1' }]);
  t.deepEqual((await app.update()).changes, [{ name: 'sun', from: '1.0', to: '2.0' }]);
});

test('a withdrawn release comes only from a lock', async (t) => {
  const registry = world(t, { tide: { '1.0': {}, 1.1: {} }, moon: { '1.0': {} } });
  const app = registry.project();
  await app.install(['tide']);
  registry.packages.tide.versions[0].withdrawn = true;
  registry.publish();
  const copy = app.clone('copy');
  await copy.install(['moon']);
  t.is(copy.read('packages/tide/version'), '1.1');
  t.regex(copy.warnings.join(), /tide 1.1 has been withdrawn/);
  await copy.update();
  t.is(copy.read('packages/tide/version'), '1.0');
});

test('a former name keeps working, in a spec and in a lock', async (t) => {
  const registry = world(t, { tide: { '1.0': {} } });
  const app = registry.project();
  await app.install(['tide']);
  Object.assign(registry.packages.tide, { name: 'tides', formerNames: ['tide'] });
  registry.publish();
  const copy = app.clone('copy');
  await copy.install([], { frozen: true });
  t.true(copy.has('packages/tide/version'));
  await copy.install(['tide']);
  t.deepEqual(await copy.versions(), { tides: '1.0' });
  t.false(copy.has('packages/tide'));
});

test('a branch is pinned, brings its own dependencies, and moves at update', async (t) => {
  const registry = world(t, { tide: { '1.0': {} }, moon: { '1.0': {} } });
  const push = (version) => {
    registry.repositories.tide.commit({ version, ...needing({ moon: '1' }) });
    registry.publish();
  };
  push('first');
  const app = registry.project();
  await app.install(['tide@HEAD']);
  t.true(app.has('packages/moon'));
  push('second');
  const copy = app.clone('copy');
  await copy.install();
  t.is(copy.read('packages/tide/version'), 'first');
  await copy.update();
  t.is(copy.read('packages/tide/version'), 'second');
});

test("a manifest's ref is a release's pin, or else is fetched", async (t) => {
  const needs = { moon: { range: null, ref: 'v1.0' }, sun: { range: null, ref: 'main' } };
  const registry = world(t, {
    tide: { '1.0': { needs } },
    moon: { '1.0': {}, 1.1: {} },
    sun: { '1.0': {} },
  });
  registry.repositories.sun.commit({ version: 'branch' });
  registry.publish();
  const app = registry.project();
  await app.install(['tide']);
  await app.install([], { frozen: true });
  t.deepEqual(
    [app.read('packages/moon/version'), app.read('packages/sun/version')],
    ['1.0', 'branch'],
  );
  t.deepEqual(app.warnings, []);
});

test('uninstall takes what nothing else needs, and needs no source', async (t) => {
  const app = world(t, rivals).project();
  await app.install(['left@1', 'right']);
  const { uninstall } = app.clientWith({ sources: ['index:nowhere.json'] });
  await t.throwsAsync(uninstall(['core']), { message: /core is needed by left, right/ });
  await t.throwsAsync(uninstall(['rigth']), { message: /Did you mean "right"/ });
  await uninstall(['left']);
  t.deepEqual(await app.versions(), { core: '1.5', right: '1.0' });
  await uninstall(['right']);
  t.deepEqual(
    [app.has('packages/core'), JSON.parse(app.read('tagshelf.json')).dependencies],
    [false, {}],
  );
});
