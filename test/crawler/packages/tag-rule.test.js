import test from 'ava';
import { rmSync } from 'node:fs';
import { crate, npm, startMonorepo, workspace } from './monorepos.js';

const single = (version) => ({ 'package.json': npm('sea', version) });
const two = workspace({ tide: '1.2.3', moon: '0.4.0' });
const TIDE = { 'sea-tide': '1.2.3:packages/tide' };
const cargoRoot = { 'Cargo.toml': '[workspace]\nmembers = ["*"]\n' };
const rootCrate = (name, version) => ({ 'Cargo.toml': crate(name, version) });
const racket = { 'info.rkt': '#lang info\n(define deps (list "base"))' };
const inFolder = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));

const conventions = [
  [
    'bare, prefixed and named tags of one package',
    {
      '1.0.0': single('1.0.0'),
      'v1.1.0': single('1.1.0'),
      'release-1.2.0': single('1.2.0'),
      'lib-sea-v1.3.0': single('1.3.0'),
      'v.1.4.0': single('1.4.0'),
    },
    { sea: '1.4.0 1.3.0 1.2.0 1.1.0 1.0.0' },
  ],
  [
    'branch markers, dates and words',
    { 'v1.0.0': single('1.0.0'), '1.0.x': {}, 20250101: {}, '2025-01-01': {}, 'draft-13': {} },
    { sea: '1.0.0' },
  ],
  ['a scoped name', { '@sea/tide@1.2.3': two }, TIDE],
  ['a last part', { 'tide@1.2.3': two }, TIDE],
  ['a name and a v', { 'tide-v1.2.3': two }, TIDE],
  ['a path', { 'packages/tide/v1.2.3': two }, TIDE],
  ['a name after the version', { 'v1.2.3-@sea/tide': two }, TIDE],
  [
    'a pre-release that names no member',
    { 'v1.0.0-tide': single('1.0.0-tide') },
    { sea: '1.0.0-tide' },
  ],
  [
    'one tag for those members that have its version',
    {
      'v1.2.3': workspace(
        { sea: '1.2.3', tide: '1.2.3', moon: '0.4.0' },
        {
          'packages/secret/package.json': npm('secret', '1.2.3', { private: true }),
          'packages/tide/test/fixture/package.json': npm('fixture', '1.2.3'),
          'examples/demo/package.json': npm('demo', '1.2.3'),
        },
      ),
    },
    { sea: '1.2.3:packages/sea', ...TIDE },
  ],
  [
    'crates that share a version, of which the benchmarks are no package',
    {
      'v1.0.0': {
        ...cargoRoot,
        'sea/Cargo.toml': crate('sea', '1.0.0'),
        'sea_test/Cargo.toml': crate('sea_test', '1.0.0'),
        'sea-bench/Cargo.toml': crate('sea-bench', '1.0.0'),
        'testing/Cargo.toml': crate('sea_testing', '1.0.0'),
        'xtask/Cargo.toml': crate('xtask', '1.0.0', 'publish = false'),
      },
    },
    { sea: '1.0.0:sea', sea_test: '1.0.0:sea_test' },
  ],
  [
    'the only member, under a root that is a workspace',
    { 'v1.2.3': workspace({ tide: '1.2.3' }) },
    { sea: '1.2.3:packages/tide' },
  ],
  [
    'every top-level Racket package',
    { 'v0.3': { ...inFolder('sea', racket), ...inFolder('sea-lib', racket) } },
    { sea: '0.3:sea', 'sea-lib': '0.3:sea-lib' },
  ],
  [
    'Go modules in folders',
    Object.fromEntries(
      ['v1.0.0', 'sys/mount/v0.3.0'].map((tag) => [
        tag,
        {
          'go.mod': 'module example.org/sea\n',
          'sys/mount/go.mod': 'module example.org/sea/sys/mount\n',
        },
      ]),
    ),
    { sea: '1.0.0', 'sea-sys-mount': '0.3.0:sys/mount' },
  ],
  [
    'members as they were at the tag',
    { 'tide@1.2.3': two, 'moon@0.5.0': workspace({ moon: '0.5.0', sun: '1.0.0' }) },
    { ...TIDE, 'sea-moon': '0.5.0:packages/moon' },
  ],
  [
    'a fork that has its parent’s tags',
    { '9.0.0': single('9.0.0'), 'v0.1.0': single('0.1.0') },
    { sea: '0.1.0' },
  ],
  [
    'a successor that has the repository’s name, beside the first package',
    {
      'v3.0.0': { 'Cargo.toml': crate('raven', '3.0.0') },
      'v4.0.0': {
        ...cargoRoot,
        'raven/Cargo.toml': crate('raven', '3.0.0'),
        'sea/Cargo.toml': crate('sea', '4.0.0'),
      },
      'raven-v3.1.0': {
        ...cargoRoot,
        'raven/Cargo.toml': crate('raven', '3.1.0'),
        'sea/Cargo.toml': crate('sea', '4.0.0'),
      },
    },
    { sea: '4.0.0:sea', raven: '3.1.0:raven 3.0.0' },
  ],
  [
    'repositories that were merged in, with their tags',
    {
      'v0.1.0': rootCrate('tide', '0.1.0'),
      'sea-v0.1.0': rootCrate('sea', '0.1.0'),
      'moon-v7.0.0': rootCrate('moon', '7.0.0'),
      'moon-v7.1.0': rootCrate('moon', '7.1.0'),
      'v0.1.1': rootCrate('copied', '0.1.1'),
      'v0.2.0': rootCrate('sea', '0.2.0'),
      'tide-v3.0.0': { ...rootCrate('sea', '0.2.0'), 'tide/Cargo.toml': crate('tide', '3.0.0') },
    },
    { sea: '0.2.0 0.1.1 0.1.0', tide: '3.0.0:tide 0.1.0', moon: '7.1.0 7.0.0' },
  ],
  [
    'a repository made only of merged ones',
    {
      'tide-v1.0.0': rootCrate('tide', '1.0.0'),
      'moon-v1.0.0': rootCrate('moon', '1.0.0'),
      'tide-v2.0.0': { ...cargoRoot, 'tide/Cargo.toml': crate('tide', '2.0.0') },
      'moon-v2.0.0': { ...cargoRoot, 'moon/Cargo.toml': crate('moon', '2.0.0') },
    },
    { tide: '2.0.0:tide 1.0.0', moon: '2.0.0:moon 1.0.0' },
  ],
  [
    'a root that is renamed twice, and then moves',
    {
      'v1.0.0': rootCrate('sea', '1.0.0'),
      'v2.0.0': rootCrate('ocean', '2.0.0'),
      'v3.0.0': rootCrate('brine', '3.0.0'),
      'v4.0.0': { ...cargoRoot, 'brine/Cargo.toml': crate('brine', '4.0.0') },
    },
    { sea: '4.0.0:brine 3.0.0 2.0.0 1.0.0' },
  ],
  ['a misspelt pre-release of long ago', { 'v1.0.0.beta.1': {}, 'v1.0.0': {} }, { sea: '1.0.0' }],
  ['a placeholder version', { 'v1.0.0': single('0.0.0-development') }, { sea: '1.0.0' }],
  [
    'a fault that a later release has left behind',
    { 'v1.0.0': single('0.9.0'), 'v1.1.0': single('1.1.0') },
    { sea: '1.1.0 1.0.0' },
  ],
  [
    'an old tag that fits no member, among later ones that do',
    { 'v1.0.0-x': two, 'v1.2.3': two },
    TIDE,
  ],
];

for (const [what, releases, expected] of conventions) {
  test(`${what}: listed with no problem, with and without a token`, async (t) => {
    const { crawl, data, listed, problems } = await startMonorepo(t, releases);
    for (const options of [{}, { token: undefined }]) {
      rmSync(data, { recursive: true, force: true });
      await crawl(options);
      t.deepEqual(listed(), expected);
      t.deepEqual(problems(), []);
    }
  });
}

test('tags that cannot be placed are one problem, which tagFolders ends', async (t) => {
  const { crawl, configure, listed, index, problems } = await startMonorepo(t, {
    'moon@0.4.0': two,
    's-t-v1.2.2': workspace({ tide: '1.2.2', moon: '0.4.0' }),
    's-t-v1.2.3': two,
    'nightly-1.0': two,
  });
  await crawl();
  t.deepEqual(problems(), ['unplaced-tags sea s-t-v1.2.3']);
  t.regex(index().problems[0].message, /2 more tags/);
  t.regex(index().problems[0].fix, /"s-t-v\*".*"tagFolders"/);

  configure(
    "tagFolders:\n  lib-sea:\n    's-t-v*': packages/tide\n    'nightly-*': []\n  gone: { 'v*': . }",
  );
  const warnings = [];
  await crawl({ onProgress: ({ kind, message }) => kind === 'warning' && warnings.push(message) });
  t.deepEqual(problems(), []);
  t.deepEqual(listed(), {
    'sea-moon': '0.4.0:packages/moon',
    'sea-tide': '1.2.3:packages/tide 1.2.2:packages/tide',
  });
  t.deepEqual(warnings, ['"tagFolders" lists gone, which is no repository that this crawl found.']);
});

test('tagFolders gives one tag to members that have no version, also when it is listed already', async (t) => {
  const composer = (name) => JSON.stringify({ name });
  const { crawl, configure, listed } = await startMonorepo(t, {
    '3.0.0': {
      'composer.json': composer('acme/sea'),
      'src/Ftp/composer.json': composer('acme/ftp'),
    },
  });
  await crawl();
  t.deepEqual(listed(), { sea: '3.0.0' });
  configure("tagFolders: { sea: { '*': ['.', 'src/*'] } }");
  await crawl();
  t.deepEqual(listed(), { sea: '3.0.0', 'acme-ftp': '3.0.0:src/Ftp' });
});

test('a tag is read once, whatever became of it, even with no cache', async (t) => {
  const { crawl, data, github, git } = await startMonorepo(t, {
    'tide@1.2.3': two,
    'unknown-1.0.0': workspace({ tide: '1.2.4', moon: '0.4.0' }),
    'v7.0.0': workspace({ tide: '1.2.5', moon: '0.4.0' }),
  });
  git.tag('tide-v1.2.3', git.refs.get('refs/tags/tide@1.2.3'));
  await crawl();
  rmSync(`${data}/.cache`, { recursive: true });
  github.requests.length = 0;
  t.like(await crawl(), { changed: false, spent: { git: 0 } });
  t.deepEqual(
    github.requests.flatMap(({ objectIds }) => objectIds),
    [],
  );
  t.is(github.requests.length, 2);
});
