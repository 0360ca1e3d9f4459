import test from 'ava';
import { parse } from 'smol-toml';
import { isConstraint } from '../../../dist/ecosystems/composer/constraints.js';
import { ecosystemOf } from '../../../dist/ecosystems/read/formats.js';
import { run } from '../../support/command.js';
import { tempFolder } from '../../support/folders.js';
import { testWith } from '../../support/programs.js';
import { link } from '../../support/repository.js';
import { cargo, composer, empty, go, inFolder, library, npm, python, snow } from './files.js';
import { pack, releaseOf, siteOf } from './pack.js';

for (const [cause, files, options] of [
  [/Composer .* name "tide" is not/, composer({ name: 'tide' })],
  [/Composer .* version is not/, composer(), { version: '1.0.0-next.1' }],
  [/constraint "latest" on sea\/moon/, composer({ conflict: { 'sea/moon': 'latest' } })],
  [/"autoload" in composer.json/, composer({ autoload: { 'psr-4': { Sea: 'src' } } })],
  [/named exactly composer.json/, { 'Composer.json': '{"name": "sea/tide"}' }],
  [/"--tide" is not a valid name/, npm({ name: '--tide' })],
  [/npm .* not SemVer/, npm(), { version: '1.0.0.1' }],
  [/entry point dist\/index.js/, npm({ main: './dist/index.js' })],
  [/entry point dist\/\*.js/, npm({ exports: { './*': { import: './dist/*.js' } } })],
  [/entry point cli.js/, npm({ bin: 'cli.js' })],
  [
    /entry point dist\/a.js/,
    { ...npm({ main: 'a.ts', publishConfig: { main: 'dist/a.js' } }), 'a.ts': '' },
  ],
  [
    /entry point lib\/a.js/,
    { ...npm({ exports: './lib/a.js' }), 'lib/a.js': '', '.npmignore': 'lib' },
  ],
  [/none of the "files"/, npm({ files: ['dist'] })],
  [/from the folder dist/, npm({ publishConfig: { directory: 'dist' } })],
  [/moon as "patch:moon@1#a.patch"/, npm({ dependencies: { moon: 'patch:moon@1#a.patch' } })],
  [/range of moon is not text/, npm({ dependencies: { moon: 1 } })],
  [/moon as "workspace:\*"/, npm({ dependencies: { moon: 'workspace:*' } })],
  [
    /moon from ..\/moon, which the repository lacks/,
    cargo('[dependencies]\nmoon.path = "../moon"'),
  ],
  [/"a\/b" is not a valid name/, { ...cargo(), 'Cargo.toml': '[package]\nname = "a/b"' }],
  [/moon from a git repository/, cargo('[dependencies]\nmoon.git = "https://example.org/moon"')],
  [/requirement "1 \|\| 2" on moon/, cargo('[dependencies]\nmoon = "1 || 2"')],
  [/inherits package.edition/, cargo('edition.workspace = true')],
  [/neither a library nor a program/, cargo('exclude = ["src"]')],
  [/..\/build.rs is not among/, cargo('build = "../build.rs"')],
  [/example.org\/tide does not fit major version 2/, go(), { version: '2.0.0' }],
  [/does not fit major version 1/, go('', 'example.org/tide/v2')],
  [/"tide" is no module path/, go('', 'tide')],
  [/only through a "replace"/, go('require a.org/b v0.0.0\nreplace a.org/b => ../b')],
  [/a and A differ only in letter case/, { ...go(), ...empty('a/x.go A/y.go') }],
  [/file named docs\/aux.md/, { ...go(), 'docs/aux.md': '' }],
  [/file named a:b/, { ...go(), 'a:b': '' }],
  [/named exactly go.mod/, { 'Go.mod': go()['go.mod'] }],
  [/go.mod is a symbolic link/, { 'go.mod': link('real.mod'), 'real.mod': go()['go.mod'] }],
  [/LICENSE is over 16 MB/, { ...go(), LICENSE: 'a'.repeat(2 ** 24 + 1) }],
  [/byte-order mark/, { 'go.mod': '\ufeffmodule example.org/tide\n' }],
  [
    /setup.py declares another version/,
    { 'setup.py': 'from setuptools import setup\nsetup(name="tide", version="0.9")' },
  ],
  [/name is computed/, { 'setup.py': 'from setuptools import setup\nsetup(name=NAME())' }],
  [/not one of PEP 440/, python(), { version: '1.0.0-next.1' }],
  [/raco .* "a.b" is not a valid name/, { 'a.b/info.rkt': '#lang info\n' }, { directory: 'a.b' }],
  [/includes sea\/lost.scm/, snow('(include "lost.scm")')],
  [
    /too long for Snow/,
    { ...snow(`(include "${'n'.repeat(88)}")`), [`sea/${'n'.repeat(88)}`]: '' },
  ],
  [/includes compiled code/, snow('(include-shared "tide")')],
]) {
  test(`left out: ${cause.source}`, async (t) => {
    const { fault } = await pack(files, options);
    t.is(fault.code, 'not-mirrored');
    t.regex(fault.message, cause);
    t.notRegex(fault.fix, /delete|move the tag/i);
  });
}

test('what is not meant for a registry is no problem', async (t) => {
  for (const files of [
    composer({ name: undefined }),
    npm({ name: undefined }),
    npm({ private: true }),
    npm({ private: true, main: 'dist/index.js' }),
    { 'package.json': '{' },
    { 'pyproject.toml': '[tool.poetry]\nname = "app"\npackage-mode = false' },
    { 'sea/tide.sld': library('(include "lost.scm")') },
  ])
    t.is(await pack(files), null, JSON.stringify(files));
  t.is((await pack({ ...npm({ private: true, main: 'a.js' }), 'a.js': '' })).name, 'tide');
});

test('names and versions are those by which each tool tells releases apart', async (t) => {
  for (const [expected, files, options] of [
    ['sea/tide 1.2.0-beta1', composer({ name: 'Sea/Tide' }), { version: '1.2-b.1' }],
    ['tide 1.2.0', npm(), { version: '1.02+build' }],
    ['tide 1.2.0-rc.1', cargo(), { version: '1.2-rc.1' }],
    ['gopkg.in/tide.v3 v3.0.0', go('', 'gopkg.in/tide.v3'), { version: '3.0.0' }],
    [
      'example.org/tide/v2 v2.0.0',
      { ...go(), ...inFolder('v2', go('', 'example.org/tide/v2')) },
      { version: '2.0.0' },
    ],
    ['sea-tide 1.2.0.post1', python(), { version: '1.2.0.0.1', tag: 'tide2-v1.2.post1' }],
    ['sea-tide 2.0.0rc1', python(), { version: '2.0.0.0-rc.1', tag: '2.0.0.0c1' }],
  ]) {
    const { name, version } = await pack(files, options);
    t.is(`${name} ${version}`, expected);
  }
});

test("Composer: a constraint is valid as it is to Composer's own parser", (t) => {
  const valid = `*; 1; v1.2.3; 1.2.*; 1.x.x; ^1.0@beta; @dev; ~1.2-beta1; dev-main#abc123; ^2.x-dev; master;
    feature/x-dev; 20240101; >=1 <2; >= 1, < 2; ^1 || ^2; ^1|^2; 1 - 2; dev-a as 1.0`;
  const invalid =
    '; main; latest; ~>1.2; ^; ^1.x; >=1.*; 1.2.3.4.5; 1.0-next; ^1 ||; 1 - x; ^ 1; 1 or 2; => 1';
  t.deepEqual(
    valid.split(/;\s+/).filter((one) => !isConstraint(one)),
    [],
  );
  t.deepEqual(invalid.split('; ').filter(isConstraint), []);
});

test('Composer: a malformed description is dropped, and a member gets its linked licence', async (t) => {
  const files = {
    LICENSE: 'MIT',
    'src/tide/LICENSE': link('../../LICENSE'),
    'src/tide/loop': link('..'),
    'src/tide/out': link('/etc/hostname'),
    ...inFolder(
      'src/tide',
      composer({ keywords: 'a', require: [], source: 1, 'require-dev': { 'a/b': '?' } }),
    ),
  };
  const packed = await pack(files, { directory: 'src/tide' });
  t.deepEqual(packed.metadata, { version: 'v1.0.0', require: [] });
  t.deepEqual(packed.paths, ['LICENSE', 'composer.json']);
  t.is(packed.files.LICENSE, 'MIT');
});

test('links that multiply a folder are refused before they fill the memory', async (t) => {
  const links = Array.from({ length: 70 }, (_, at) => [`l${at}`, link('big')]);
  const { fault } = await pack({
    ...composer(),
    'big/a': 'a'.repeat(2 ** 20),
    ...Object.fromEntries(links),
  });
  t.regex(fault.message, /links lead to too much/);
});

test('Composer: a name with only withdrawn releases stays, and a replacement is named', async (t) => {
  const { files } = siteOf([
    await pack(composer(), { deprecated: 'See docs/moving, and use sea/moon.' }),
    await pack(composer({ name: 'sea/moon' }), { withdrawn: true }),
  ]);
  t.is(
    JSON.parse(files['composer/p2/sea/tide.json']).packages['sea/tide'][0].abandoned,
    'sea/moon',
  );
  t.deepEqual(JSON.parse(files['composer/p2/sea/moon.json']), { packages: { 'sea/moon': [] } });
});

test('Go: what counts as vendored changes with 1.24', async (t) => {
  const files = empty('vendor/modules.txt vendor/a/a.go pkg/vendor/b.go pkg/vendor/c/c.go');
  t.deepEqual((await pack({ ...go('go 1.23'), ...files })).paths, ['go.mod', 'vendor/modules.txt']);
  t.deepEqual((await pack({ ...go('go 1.24.0'), ...files })).paths, ['go.mod', 'pkg/vendor/b.go']);
});

test('Go: a program is installed, unless `go install` would refuse it', async (t) => {
  const lineOf = async (files) => siteOf([await pack(files)]).commands.install;
  const program = { 'main.go': '// Tide\npackage main\n', 'a_test.go': 'package main_test\n' };
  t.is(await lineOf({ ...go(), ...program }), 'go install example.org/tide@v1.0.0');
  for (const files of [
    { ...go(), ...program, 'tide.go': 'package tide\n' },
    { ...go(), ...inFolder('cmd/tide', program) },
    { ...go('replace a.org/b => a.org/c v1.0.0'), ...program },
  ])
    t.is(await lineOf(files), 'go get example.org/tide@v1.0.0');
});

test('Python: the tag gives the version, and Poetry finds its siblings by name', async (t) => {
  const pyproject = `[tool.poetry]\nname = "tide"\nversion = "0.0.0"
    dependencies = { python = "^3.9", moon = { path = "../moon", develop = true } }`;
  const { files, metadata } = await pack({ 'pyproject.toml': pyproject });
  t.like(parse(files['pyproject.toml']).tool.poetry, {
    version: '1.0.0',
    dependencies: { moon: { version: '*', path: undefined } },
  });
  t.is(files['PKG-INFO'], 'Metadata-Version: 2.1\nName: tide\nVersion: 1.0.0\n');
  t.is(metadata.requiresPython, '>=3.9,<4');
  const scm = await pack({ ...python('[tool.setuptools_scm]'), 'MANIFEST.in': 'prune docs' });
  t.is(scm.files['MANIFEST.in'], 'global-include *\nprune docs');
});

test('Python: PDM and Poetry get the version that they would ask git for', async (t) => {
  const toolOf = async (settings) => {
    const { files } = await pack(python(`dynamic = ["version"]\n${settings}`));
    return parse(files['pyproject.toml']).tool;
  };
  t.is((await toolOf('[tool.pdm.version]\nsource = "scm"')).pdm.version.fallback_version, '1.0.0');
  t.like(await toolOf('[tool.poetry-dynamic-versioning]\nenable = true'), {
    'poetry-dynamic-versioning': { 'from-file': { source: 'PKG-INFO' } },
  });
});

testWith('pip')("Python: Versioneer's module knows the version without git", async (t) => {
  const { files } = await pack({
    ...python('dynamic = ["version"]'),
    'setup.cfg': '[versioneer]\nversionfile_source = sea/_version.py\n',
    'sea/_version.py': 'raise SystemExit',
  });
  const program = `${files['sea/_version.py']}\nprint(get_versions()['version'])`;
  t.is((await run('python3', ['-c', program])).stdout, '1.0.0\n');
});

test("Python: only a whole wheel of the release's name and version is taken", async (t) => {
  const release = await releaseOf(python());
  const { matches, pack: packAsset } = ecosystemOf('pyproject.toml').archive.assets;
  const names = [
    'sea_tide-1.0-py3-none-any.whl',
    'sea_tide-1.1-py3-none-any.whl',
    'moon-1.0-py3-none-any.whl',
  ];
  t.deepEqual(
    names.filter((name) => matches(name, release)),
    names.slice(0, 1),
  );
  const { fault } = await packAsset({
    release,
    fileName: names[0],
    bytes: Buffer.from('Not Found'),
  });
  t.regex(fault.message, /not a whole wheel/);
});

test('Snow: a library moves to the path of its name, with what it includes', async (t) => {
  const packed = await pack({
    'src/sea/tide.sld': library(
      `(import (only (sea moon) a)) (include-library-declarations "tide/more.scm")`,
    ),
    'src/sea/tide/more.scm': '(cond-expand (chibi (import (srfi 1)) (include "impl.scm")) (else))',
    'src/sea/tide/impl.scm': '',
  });
  t.deepEqual(packed.paths, ['sea/tide.sld', 'sea/tide/impl.scm', 'sea/tide/more.scm']);
  const { files, commands } = siteOf([packed]);
  const fields = '(depends (sea moon)) (cond-expand (chibi (depends (srfi 1))) (else))';
  t.true(
    files['snow/repo.scm'].includes(`(library (name (sea tide)) (path "sea/tide.sld") ${fields})`),
  );
  t.true(commands.isAlternative);
});

test("a site's URL reaches each tool as one word, whatever it holds", async (t) => {
  const url = "https://example.org/a'b;$(exit)&/";
  const cwd = tempFolder(t);
  const tools = ['composer', 'npm', 'go', 'pip', 'raco', 'snow-chibi', 'cargo'];
  const stubs = tools.map((tool) => `${tool}() { printf '%s\\n' "$@"; }`);
  for (const files of [
    composer(),
    npm(),
    cargo(),
    go(),
    python(),
    { 'info.rkt': '#lang info\n' },
    snow(''),
  ]) {
    const { setUp = '', install } = siteOf([await pack(files)], { url }).commands;
    const script = [...stubs, setUp, install, 'cat .cargo/config.toml 2>/dev/null; rm -rf .cargo'];
    const { stdout, stderr } = await run('bash', ['-c', script.join('\n')], { cwd });
    t.true(stdout.includes(url), stdout);
    t.is(stderr, '');
  }
});
