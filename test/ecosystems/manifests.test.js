import test from 'ava';
import { packageReader } from '../../dist/ecosystems/read/read-package.js';
import { findStrayManifest } from '../../dist/ecosystems/read/stray-manifest.js';
import { personName, withoutAddresses } from '../../dist/ecosystems/shared/people.js';
import { Unavailable } from '../../dist/registry/outcome.js';
import { link } from '../support/repository.js';
import { read, snapshotOf, subject } from './snapshot.js';

const system = (name) => `(defsystem "${name}")`;

for (const [winner, files] of [
  ['package.yml', { 'package.json': '{}', pkgfile: '(package)', 'package.yml': '' }],
  ['composer.json', { 'package.json': '{}', 'composer.json': '{}' }],
  ['pkgfile', { 'package.oftd': '(name tide)', pkgfile: '(package)' }],
  ['package.oftd', { 'package.oftd': '(name tide)', 'gerbil.pkg': '(package: tide)' }],
  ['tide.asd', { 'config.scm': '(sphere: "tide")', 'tide.asd': system('tide') }],
  ['z.egg', { 'tide.meta': '()', 'z.egg': '()' }],
  [
    'lib-tide.asd',
    { 'a.asd': system('a'), 'tide.asd': system('tide'), 'lib-tide.asd': system('b') },
  ],
  ['estuary.asd', { 'a-test.asd': system('a-test'), 'estuary.asd': system('estuary') }],
  ['pkgfile', { pkgfile: '(package', 'package.json': '{}' }],
]) {
  test(`of ${Object.keys(files).join(', ')}, only ${winner} is fetched`, async (t) => {
    const { contents, cost } = await read(files);
    t.is(contents.manifest, winner);
    t.deepEqual(cost.blobs, [winner]);
  });
}

test('a folder, or a link that leaves the repository, is no manifest', async (t) => {
  const { contents } = await read({ 'pkgfile/a': '', 'package.json': link('../package.json') });
  t.deepEqual(contents, { manifest: null, dependencies: [], modules: [] });
});

test('a package of another language is not searched for modules', async (t) => {
  const { contents, cost } = await read({
    'package.json': '{}',
    'lib/a.sld': '(define-library (a))',
  });
  t.deepEqual(contents.modules, []);
  t.deepEqual(cost, { trees: 1, blobs: ['package.json'], rounds: 2 });
});

test("Gauche's package.scm is told from Snow's, and a Guix recipe is neither", async (t) => {
  const gauche = await read({
    'package.scm': `(define-gauche-package "Gauche-tide" :version "0.4" :description "Tides\nAnd more"
      :require (("Gauche" (>= "0.9.9")) ("moon" (and (>= "1") (< "2")))) :licenses ("MIT" "ISC"))`,
  });
  t.deepEqual(gauche.about, { description: 'Tides', license: 'MIT OR ISC' });
  t.like(gauche.contents, {
    declaredName: 'Gauche-tide',
    dependencies: [
      { name: 'Gauche', platform: true },
      { name: 'moon', range: '>=1 <2' },
    ],
  });
  const guix = await read({ 'package.scm': '(package (name "tide") (build-system gnu))' });
  t.is(guix.contents.manifest, null);
});

test('a long manifest still says where its version is', async (t) => {
  const pkgfile = `(package ${'\n'.repeat(20_000)}(version v1) (dependencies moon))`;
  const { contents } = await read({ pkgfile }, { version: '2' });
  t.like(contents, { dependencies: [{ name: 'moon' }], faults: [{ line: 20_001 }] });
});

test('a computed ASDF version is left to the tag', async (t) => {
  for (const version of ['#.(version)', '(:read-file-form "version.sexp")']) {
    const text = `(defsystem :tide :version ${version})`;
    const { contents, declaredVersion } = await read({ 'tide.asd': text }, { version: '2' });
    t.deepEqual([contents.faults, declaredVersion], [undefined, null]);
  }
});

test('a Black Hole constraint is kept as written', async (t) => {
  const { contents } = await read({ pkgfile: '(package (dependencies a (b (>= v1.4)\n (< v2))))' });
  t.deepEqual(contents.dependencies, [
    { name: 'a', range: '*', declared: '', package: null },
    { name: 'b', range: '>=1.4 <2', declared: '(>= v1.4) (< v2)', package: null },
  ]);
});

test('package.yml takes its dependencies in any usual shape', async (t) => {
  for (const shape of [
    '{ moon: 1.10, sun: }',
    '[moon 1.10, sun]',
    '[moon@1.10, sun]',
    'moon 1.10, sun',
    '[moon: 1.10, sun]',
    '[{ name: moon, version: 1.10 }, { name: sun }]',
  ]) {
    const { contents } = await read({ 'package.yml': `dependencies: ${shape}` });
    const needs = contents.dependencies.map(({ name, range }) => `${name} ${range}`);
    t.deepEqual(needs, ['moon >=1.10 <1.11', 'sun *'], shape);
  }
});

test('a misspelt "dependencies" is not taken for none', async (t) => {
  const { contents } = await read({ 'package.yml': 'license: MIT\ndependancies: [moon]' });
  t.is(contents.faults[0].message, 'package.yml:2: "dependancies" should be "dependencies"');
});

test('what pasting leaves in a file is named, or dropped', async (t) => {
  const messageOf = async (text) =>
    (await read({ 'package.yml': text })).contents.faults[0].message;
  t.regex(await messageOf('```yaml\nlicense: MIT\n```\n'), /:1:1: .*Markdown fence/);
  t.regex(await messageOf('license:\u00a0MIT\ndescription: Tides\n'), /:2:.*no-break space/);
  const { about } = await read({ 'package.json': '{"description": "\\u001b[32mTides\\u001b[0m"}' });
  t.deepEqual(about, { description: 'Tides' });
});

test('e-mail addresses are dropped from names', (t) => {
  for (const line of [
    'Ada Example <ada@example.org>',
    'Ada Example (ada@example.org)',
    'Ada Example, ada@example.org',
    'Ada Example <ada dot e at example dot co dot uk>',
    'Ada Example ada at example dot org',
    'Ada Example (ada AT example DOT org)',
    'Ada Example ada[at]example[dot]org',
    'Ada Example <ada.e at example.org>',
    'Ada Example ada(at)example.org',
    'Ada Example ada@localhost',
  ]) {
    t.is(personName(line), 'Ada Example', line);
  }
  t.is(personName('ada@example.org'), '');
  t.is(personName('[[/users/ada|Ada]] and [[bob]]'), 'Ada and bob');
  for (const name of [
    'The team at Acme',
    'Nat Dotson (editor)',
    'Dot Atwood Jr.',
    'A team at Inria.fr',
    'Ada at St.Andrews',
  ])
    t.is(personName(name), name);
});

test('prose loses its addresses and nothing else', (t) => {
  t.is(withoutAddresses('Ask <ada@example.org> or ada at example dot org first'), 'Ask or first');
  for (const prose of [
    'Like tide@1.2.x and @acme/moon, hosted at example.org; call f() at once',
    'A fast look at the dot product, or at a dot in a pair',
    'Good at parsing dot files',
    'Makes icon@2x.png; clone git@example.org:acme/x',
  ])
    t.is(withoutAddresses(prose), prose);
});

test('a host that does not answer is never taken for a fault', async (t) => {
  for (const files of [{ pkgfile: '(package)' }, { 'a.sld': '' }]) {
    const snapshot = snapshotOf(files);
    const bytes = () => Promise.reject(new Unavailable('timeout'));
    const file = async (path) => ({
      kind: 'found',
      value: { ...(await snapshot.file(path)).value, bytes },
    });
    await t.throwsAsync(packageReader([])({ ...snapshot, file }, subject), {
      instanceOf: Unavailable,
    });
  }
});

test('a manifest in a subfolder is found, and said where', async (t) => {
  const files = { 'packages/a/package.json': '{}', 'packages/b/info.rkt': '#lang info' };
  t.like(await findStrayManifest(snapshotOf(files), subject), {
    code: 'manifest-in-subfolder',
    file: 'packages/a/package.json',
    message:
      'Found packages/a/package.json, packages/b/info.rkt, but a manifest is read only at the root of the repository.',
  });
});

test('examples, namesakes and deep files are no stray manifests', async (t) => {
  const files = {
    'examples/pkgfile': '(package)',
    'src/config.scm': '(define a 1)',
    'a/b/c/pkgfile': '(package)',
  };
  const snapshot = snapshotOf(files);
  t.is(await findStrayManifest(snapshot, subject), null);
  t.deepEqual(snapshot.cost.blobs, ['config.scm']);
});
