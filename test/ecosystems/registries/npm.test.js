import test from 'ava';
import { ecosystemOf } from '../../../dist/ecosystems/read/formats.js';
import { run } from '../../support/command.js';
import { tempFolder } from '../../support/folders.js';
import { testWith } from '../../support/programs.js';
import { link } from '../../support/repository.js';
import { snapshotOf } from '../snapshot.js';
import { empty, inFolder, npm } from './files.js';
import { pack, releaseOf, siteOf } from './pack.js';

const TREE = empty(`index.js cli.js a.test.js README.md LICENSE CHANGELOG.md .npmrc yarn.lock x.orig
  .github/ci.yml lib/a.js lib/a.test.js lib/a.d.ts lib/.DS_Store lib/deep/b.js lib/deep/c.log
  src/lib/d.js src/README.md node_modules/m/index.js`);

for (const [title, fields, more] of [
  ['no rules', {}, { 'link.js': link('index.js') }],
  ['.gitignore', { bin: 'cli.js' }, { '.gitignore': '*.log\n/lib\ncli.js\n' }],
  [
    '.npmignore',
    {},
    { '.gitignore': 'lib', '.npmignore': '*.test.js\n*.md', 'lib/.npmignore': '!a.test.js\ndeep' },
  ],
  [
    'files',
    { main: 'index.js', files: ['./lib/', '!*.test.js'] },
    { '.npmignore': 'lib', 'lib/deep/.gitignore': '*.log' },
  ],
  ['globs', { files: ['*.js', 'lib/**/*.{js,d.ts}', '!lib/deep'] }],
]) {
  testWith('npm')(`npm: the files are those of npm pack: ${title}`, async (t) => {
    const files = { ...TREE, ...npm(fields), ...more };
    const cwd = tempFolder(
      t,
      Object.fromEntries(Object.entries(files).filter(([, file]) => !file.mode)),
    );
    const flags = ['--dry-run', '--json', '--offline', '--no-update-notifier'];
    const { stdout } = await run('npm', ['pack', ...flags], { cwd, env: { HOME: tempFolder(t) } });
    const [{ files: theirs }] = Object.values(JSON.parse(stdout));
    t.deepEqual((await pack(files)).paths, theirs.map(({ path }) => path).sort());
  });
}

test('npm: types that a build makes, and the main of `npm init`, need not be there', async (t) => {
  const exports = { types: './dist/a.d.ts', default: './a.js' };
  for (const fields of [
    { exports, main: 'dist/a.js' },
    { main: 'index.js', bin: 'a.js' },
    { main: 'a' },
  ])
    t.is((await pack({ ...npm(fields), 'a.js': '' })).name, 'tide');
});

test('npm: the manifest gets the version of the tag, and ranges for its siblings', async (t) => {
  const dependencies = { moon: 'file:../moon', sun: 'workspace:~', salt: 'github:world/salt#v1' };
  const files = {
    ...inFolder(
      'packages/tide',
      npm({ version: '0.0.0-development', dependencies, bundleDependencies: ['salt'] }),
    ),
    ...inFolder('packages/moon', npm({ name: '@sea/moon', version: '2.0.0' })),
    ...inFolder('packages/sun', npm({ name: 'sun', version: '3.0.0' })),
  };
  t.deepEqual(
    JSON.parse((await pack(files, { directory: 'packages/tide' })).files['package.json']),
    {
      name: 'tide',
      version: '1.0.0',
      dependencies: { moon: 'npm:@sea/moon@^2.0.0', sun: '~3.0.0', salt: 'github:world/salt#v1' },
    },
  );
});

test('npm: a scope is mapped only where that hides nothing that the package needs', async (t) => {
  const moon = await pack(npm({ name: '@sea/moon' }));
  const commandsOf = async (name, dependencies) =>
    siteOf([await pack(npm({ name, dependencies })), moon]).commands;
  const own = '@acme.github.io-registry';
  t.like(await commandsOf('@sea/tide', { '@sea/moon': '^1', salt: '^1' }), {
    setUp: 'npm config set --location=project @sea:registry=https://acme.github.io/registry/npm/',
    install: 'npm install @sea/tide',
  });
  t.like(await commandsOf('@sea/tide', { '@sea/public': '^1' }), {
    setUp: `npm config set --location=project ${own}:registry=https://acme.github.io/registry/npm/`,
    install: `npm install @sea/tide@npm:${own}/sea~tide`,
  });
  t.like(await commandsOf('tide', {}), { install: `npm install tide@npm:${own}/tide` });
});

test('npm: a listed dependency that is not served is not left to a public namesake', async (t) => {
  const tide = await pack(npm({ dependencies: { moon: '^1' } }), { links: { moon: 'moon' } });
  const withMoon = (version) =>
    siteOf([tide], { unserved: [{ name: 'moon', versions: [{ version }] }] });
  t.is(withMoon('1.0.0').commands, null);
  t.not(withMoon('2.0.0').commands, null);
});

test("npm: no package takes another's alias, and `latest` is never withdrawn", async (t) => {
  const { files } = siteOf([
    await pack(npm(), { version: '1.1.0', withdrawn: true }),
    await pack(npm()),
    await pack(npm({ name: '@acme.github.io-registry/tide' }), { version: '9.0.0' }),
  ]);
  const packument = JSON.parse(files['npm/@acme.github.io-registry/tide']);
  t.deepEqual(Object.keys(packument.versions), ['1.0.0', '1.1.0']);
  t.deepEqual(packument['dist-tags'], { latest: '1.0.0' });
  // pnpm compares this with the tarball's.
  t.is(packument.name, 'tide');
});

test('npm: an attached tarball must be the release, built and free of its workspace', async (t) => {
  const release = await releaseOf(npm({ name: '@sea/tide' }));
  const { matches, pack: packAsset } = ecosystemOf('package.json').archive.assets;
  const names = [
    'sea-tide-1.0.0.tgz',
    'sea-tide-v1.0.0.tgz',
    'sea-moon-1.0.0.tgz',
    'sea-tide-1.0.1.tgz',
  ];
  t.deepEqual(
    names.filter((name) => matches(name, release)),
    names.slice(0, 2),
  );
  const attach = (fields) => {
    const snapshot = snapshotOf({ ...npm({ name: '@sea/tide', ...fields }), 'dist/a.js': '' });
    return packAsset({ release, fileName: names[0], snapshot });
  };
  t.deepEqual((await attach({ main: 'dist/a.js' })).value.archives, [
    { format: 'asset', path: 'npm/-/@sea/tide/tide-1.0.0.tgz' },
  ]);
  const hollow = await packAsset({ release, fileName: names[0], snapshot: snapshotOf({}) });
  t.regex(hollow.fault.message, /holds no package.json/);
  t.regex((await attach({ version: '0.9.0' })).fault.message, /holds @sea\/tide@0.9.0/);
  t.regex((await attach({ main: 'lib/a.js' })).fault.message, /none of its entry points/);
  t.regex((await attach({ dependencies: { a: 'workspace:*' } })).fault.message, /still asks for a/);
});
