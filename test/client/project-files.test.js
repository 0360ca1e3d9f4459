import test from 'ava';
import { cachedWorld as world } from './world.js';

const SETTINGS = '{\n\t// ours\n\t"dependencies": {\n\t\t"tide": "1.0",\n\t},\n\t"notes": 1\n}\n';
const savedAs = {
  'comments and tabs': SETTINGS,
  'a byte-order mark and CRLF': `\uFEFF${SETTINGS.replaceAll('\n', '\r\n')}`,
  'UTF-16': Buffer.from(`\uFEFF${SETTINGS}`, 'utf16le'),
};
for (const [how, content] of Object.entries(savedAs)) {
  test(`reads and edits a tagshelf.json with ${how}`, async (t) => {
    const app = world(t, { tide: { '1.0': {}, '2.0': {} }, moon: { '1.0': {} } }).project();
    app.write({ 'tagshelf.json': content });
    await app.install(['moon']);
    t.deepEqual(await app.versions(), { moon: '1.0', tide: '1.0' });
    const expected = SETTINGS.replace('"tide"', '"moon": "*",\n\t\t"tide"');
    t.is(
      app.read('tagshelf.json'),
      how.includes('CRLF') ? expected.replaceAll('\n', '\r\n') : expected,
    );
  });
}

test('each comment stays with its entry', async (t) => {
  const registry = world(t, { core: { '1.0': {} }, left: { '1.0': {} }, any: { '1.0': {} } });
  const app = registry.project('app', { sources: undefined });
  const file = (sources, dependencies) =>
    `{\n  "sources": [\n    ${sources.join('\n    ')}\n  ], // where\n` +
    `  "dependencies": { // what\n    ${dependencies.join('\n    ')}\n  }\n}\n`;
  const [ours, core] = [['// ours', '"index:../index.json" // main'], ['"core": "1.0" // why']];
  const withComma = (lines) => lines.map((line) => line.replace('" //', '", //'));
  app.write({ 'tagshelf.json': file(ours, core) });
  await app.install(['left', 'any']);
  await app.addSource('index:..');
  const three = ['"any": "*",', ...withComma(core), '"left": "*"'];
  t.is(app.read('tagshelf.json'), file([...withComma(ours), '"index:.."'], three));
  await app.addSource('index:..', { first: true });
  await app.uninstall(['left', 'any']);
  t.is(app.read('tagshelf.json'), file(['"index:..",', ...ours], core));
  await app.addSource('index:../index.json', { first: true });
  t.regex(app.read('tagshelf.json'), /\[\s+"index:..\/index.json", \/\/ main\s+"index:.."/);
  await app.removeSource('index:..');
  app.write({ 'tagshelf.json': file(['"index:..",', ...ours], core) });
  await app.install(['any']);
  await app.uninstall(['core']);
  await app.removeSource('index:..');
  t.is(app.read('tagshelf.json'), file(ours, ['"any": "*"']));
});

const layouts = [
  '',
  '{}',
  'null',
  '// nothing yet',
  '{"sources": "index:../index.json", "dependencies": null}',
  '{"sources":["index:..","index:../index.json"],"dependencies":{"moon":"*","sun":"*"}}',
  '{\n"sources": [\n"index:.."\n,"index:../index.json"\n],\n"dependencies": {\n// none\n}\n}',
];
for (const text of layouts) {
  test(`edits a tagshelf.json laid out as ${JSON.stringify(text)}`, async (t) => {
    const registry = world(t, { moon: { '1.0': {} }, sun: { '1.0': {} }, tide: { '1.0': {} } });
    const app = registry.project('app', { sources: undefined });
    app.write({ 'tagshelf.json': text });
    await app.addSource('index:..');
    await app.addSource('index:../index.json', { first: true });
    t.deepEqual(await app.listSources(), ['index:../index.json', 'index:..']);
    await app.removeSource('index:..');
    t.deepEqual(await app.listSources(), ['index:../index.json']);
    await app.install(['tide', 'moon', 'sun']);
    await app.uninstall(['tide', 'moon']);
    await app.install([], { frozen: true });
    t.deepEqual(await app.versions(), { sun: '1.0' });
  });
}

test('a client with no folder to work in says so', async (t) => {
  const app = world(t).project();
  const fails = (options, message) =>
    t.throwsAsync(app.clientWith(options).install(['tide']), { name: 'UsageError', message });
  await fails({ cache: undefined }, /"cache" is missing/);
  await fails({ project: `${app.folder}/absent` }, /there is no folder/);
});

const mistakes = [
  ['tagshelf.json', '{\n"sources": [', /tagshelf.json:2:\d+: it is not JSON/],
  ['tagshelf.json', '{"dependancies": {}}', /Did you mean "dependencies"/],
  ['tagshelf.json', '{"dependencies": {"tide": 1.10}}', /"dependencies.tide" must be text/],
  ['tagshelf.json', '{"dependencies": {"../x": "*"}}', /not a package name/],
  ['tagshelf.json', '{"trust": [""]}', /no URL prefix/],
  ['tagshelf.json', '{"formatVersion": 2}', /Upgrade Tagshelf/],
  ['tagshelf.lock', '{"formatVersion": 2}', /Upgrade Tagshelf.$/],
  ['tagshelf.lock', '{\n<<<<<<< HEAD\n', /lock:2: it holds a merge conflict. Take the whole file/],
  ['tagshelf.json', '{"dependencies": {"a": "1",\n"a": "2"}}', /json:2: "a" is there twice. Keep/],
  ['tagshelf.json', '{"devDependencies": {}}', /Put them under "dependencies"/],
  ['tagshelf.lock', '', /it is damaged/],
  ['package.json', '{"dependencies": ', /package.json.*Correct the project's manifest/],
];
for (const [file, text, message] of mistakes) {
  test(`stops at ${file} holding ${JSON.stringify(text)}`, async (t) => {
    const app = world(t, { tide: { '1.0': {} } }).project();
    app.write({ [file]: text });
    await t.throwsAsync(app.install(['tide']), { message });
    t.deepEqual(app.state(), [[file, text]]);
  });
}

test('a lock of format 1 installs, and is not rewritten', async (t) => {
  const registry = world(t, { tide: { '1.0': {}, '2.0': {} } });
  const { commit, tree } = registry.packages.tide.versions[1];
  const source = 'index:../index.json';
  const tide = { version: '1.0', source, url: 'file:///was/here', commit, tree, dependencies: [] };
  const requests = { sources: [source], trust: [], requested: { tide: '*' }, manifest: [] };
  const lock = JSON.stringify({ formatVersion: 1, ...requests, packages: { tide } });
  const app = registry.project('app', { sources: undefined });
  app.write({ 'tagshelf.lock': lock, 'tagshelf.json': '{"dependencies": {"tide": "*"}}' });
  await app.install();
  t.deepEqual([app.read('packages/tide/version'), app.read('tagshelf.lock')], ['1.0', lock]);
  await t.throwsAsync(app.update(), { message: /there is no source/ });
  await t.throwsAsync(app.install(['moon']), { message: /there is no source/ });
});

test('sources keep their order, and hold no password', async (t) => {
  const app = world(t).project('app', { sources: undefined });
  await t.throwsAsync(app.search(), { name: 'UsageError', message: /tagshelf source add/ });
  await app.addSource('github-org::acme');
  await app.addSource('https://h.example/index.json');
  await app.addSource('github-org::acme');
  await app.addSource('dir::libs', { first: true });
  t.deepEqual(await app.listSources(), [
    'dir::libs',
    'github-org::acme',
    'index:https://h.example/index.json',
  ]);
  await t.throwsAsync(app.addSource('index:https://me:pw@h.example/'), { message: /password/ });
  await t.throwsAsync(app.removeSource('github-org::acne'), { message: /mean github-org::acme/ });
  t.deepEqual(await app.removeSource('github-org::acme'), await app.listSources());
  t.is((await app.listSources()).length, 2);
});
