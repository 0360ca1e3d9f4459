import test from 'ava';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { check } from '../../../dist/crawler/check/check.js';
import { git } from '../../cli/action/support/runner.js';
import { tagshelf } from '../../support/command.js';
import { readJson, tempFolder, writeFiles } from '../../support/folders.js';
import { Repository } from '../../support/repository.js';

const at = (version) => ({ pkgfile: `(package\n  (version v${version}))` });
const BROKEN = { pkgfile: '(package\n  (version v1.0)\n  (description "Tides))' };

function cloneOf(t, repository, { name = 'tide', flags = [] } = {}) {
  const root = tempFolder(t);
  const origin = repository.writeTo(join(root, name));
  // A path is cloned by linking its files, which is cheap but ignores --depth.
  git(root, 'clone', ...flags, flags.length > 0 ? pathToFileURL(origin).href : origin, 'work');
  return join(root, 'work');
}

const told = ({ problems }) =>
  problems.map(
    ({ code, tag, mendable }) => `${mendable ? 'fix' : 'past'} ${code} ${tag ?? 'tree'}`,
  );

const cases = [
  ['a sound release', { 'v1.0': at('1.0') }, {}, []],
  ['an error since fixed', { 'v1.0': BROKEN, 'v1.1': at('1.1') }, {}, ['past bad-manifest v1.0']],
  ['an edit that breaks', { 'v1.0': at('1.0') }, { edit: BROKEN }, ['fix bad-manifest tree']],
  ['an edit that fixes', { 'v1.0': BROKEN }, { edit: at('1.1') }, ['past bad-manifest v1.0']],
  ['the tag just made', { 'v1.1': at('1.0') }, {}, ['fix version-mismatch tree']],
  ['a near miss', { 'v1-0-0': at('1.0'), 'vendor-drop': {} }, {}, ['fix bad-tag v1-0-0']],
  ['a bare tag', { '1.0': at('1.0') }, {}, []],
  ['a bare tag under tags: v', { '1.0': at('1.0') }, { tags: 'v' }, ['fix bad-tag 1.0']],
  ['a bare tag where they count', { '1.0': at('1.0') }, { bareTags: true }, []],
  ['two tags for a version', { 'v1.2': {}, 'v1.02': {} }, {}, ['fix duplicate-version v1.02']],
  ['a good next tag', { 'v1.0': at('1.0') }, { edit: at('1.1'), tag: 'v1.1' }, []],
  ['a forgotten version', { 'v1.0': at('1.0') }, { tag: 'v1.1' }, ['fix version-mismatch tree']],
  ['a next tag in use', { 'v1.0': {}, 'v1.1': {} }, { tag: 'v1.0' }, ['fix tag-moved v1.0']],
  ['a misspelt next tag', { 'v1.0': {} }, { tag: 'v1-1' }, ['fix bad-tag v1-1']],
  [
    'a stray manifest',
    {},
    { edit: { 'src/pkgfile': at('1').pkgfile }, tags: 'v' },
    ['fix manifest-in-subfolder tree'],
  ],
  ['an ignored file', {}, { edit: { '.gitignore': 'pkgfile', ...BROKEN } }, []],
  ['an unsafe name', { 'v1.0': {} }, { name: 'lib-.x', prefix: 'lib-' }, ['fix bad-name tree']],
];

for (const [what, releases, { edit = {}, name, ...options }, expected] of cases) {
  test(`check reports on ${what}`, async (t) => {
    const folder = writeFiles(cloneOf(t, Repository.of(releases), { name }), edit);
    t.deepEqual(told(await check({ folder, ...options })), expected);
  });
}

test('check finds the releases and problems that a crawl finds', async (t) => {
  const repository = Repository.of({ 'v1.0': BROKEN, 'v1.9': at('1.8'), 'v2.0-rc.1': {} });
  repository.tag('v1', repository.release('v1.10', at('1.10'), { annotated: true }));
  repository.tag('v3.0', repository.store('blob', 'no commit'));
  const cwd = tempFolder(t);
  const result = await check({ folder: repository.writeTo(join(cwd, 'all/tide.git')) });
  await tagshelf(['crawl', 'dir::all'], { cwd });
  const { packages, problems } = readJson(cwd, 'data/index.json');
  t.is(result.releases.length, 4);
  t.like(packages[0], { name: result.name, latest: result.latest, versions: result.releases });
  const byTag = (list) => Object.fromEntries(list.map(({ mendable, ...one }) => [one.tag, one]));
  // The index keeps what nobody can fix any more on the release alone.
  const past = packages[0].versions.flatMap(({ tag, faults = [] }) =>
    faults.map((fault) => ({ ...fault, package: 'tide', tag })),
  );
  t.deepEqual(Object.keys(byTag(problems)), ['v3.0']);
  t.deepEqual(byTag(result.problems), byTag([...past, ...problems]));
});

test('check says what a shallow checkout or a plain folder keeps it from seeing', async (t) => {
  const repository = Repository.of({ 'v1.0': at('1.0'), 'v1.1': at('1.1') });
  const shallow = await check({ folder: cloneOf(t, repository, { flags: ['--depth=1'] }) });
  t.like(shallow, { latest: '1.1', problems: [] });
  t.regex(shallow.notes.join(), /fetch-depth: 0/);
  const plain = await check({ folder: tempFolder(t, BROKEN) });
  t.deepEqual(told(plain), ['fix bad-manifest tree']);
  t.regex(plain.notes.join(), /not the root of a git repository/);
});

test('check shows every package of a monorepo, and leads a member to the root', async (t) => {
  const member = (name) => ({
    [`libs/${name}/package.json`]: JSON.stringify({ name: `@sea/${name}`, version: '1.0.0' }),
  });
  const root = { 'package.json': '{"private": true, "workspaces": ["libs/*"]}' };
  const repository = Repository.of({ 'v1.0.0': { ...root, ...member('tide'), ...member('moon') } });
  const cwd = writeFiles(cloneOf(t, repository, { name: 'sea' }), member('sun'));
  const listed = ({ packages }) =>
    packages.map(({ name, latest, workingTree }) => [name, latest, workingTree.directory]);
  t.deepEqual(listed(await check({ folder: cwd })), [
    ['sea-moon', '1.0.0', 'libs/moon'],
    ['sea-sun', null, 'libs/sun'],
    ['sea-tide', '1.0.0', 'libs/tide'],
  ]);
  t.like((await check({ folder: join(cwd, 'libs/tide') })).notes, [
    `This folder is not the root of a git repository, so no tags were checked. A registry reads all of ${cwd}: check that.`,
  ]);

  git(cwd, 'rm', '--cached', 'package.json');
  const { stdout } = await tagshelf(['check'], { cwd });
  t.deepEqual(stdout.match(/^sea-\w+/gm), ['sea-moon', 'sea-sun', 'sea-tide']);
  t.is(stdout.match(/v1.0.0 is released/g).length, 1);
});

test('check names the tag to make, and installed packages that git would publish', async (t) => {
  const folder = cloneOf(t, Repository.of({ draft: { a: '' } }));
  t.like((await check({ folder, tag: 'v1-2' })).problems, [{ fix: 'Name the tag v1.2.' }]);
  const notes = async () => (await check({ folder, tag: '1.2' })).notes;
  writeFiles(folder, { 'packages/.tagshelf.json': '{}' });
  const [first, installed] = await notes();
  t.regex(first, /commit these files, then: git tag 1.2 && git push origin 1.2$/);
  t.regex(installed, /packages\/ would be part of a release.*\.gitignore/);
  writeFiles(folder, { '.gitignore': 'packages/' });
  t.deepEqual(await notes(), [first]);
});

test('a package.yml that is passed over is named', async (t) => {
  const notesOn = async (text) =>
    (await check({ folder: tempFolder(t, { 'package.yml': text }) })).notes.slice(1).join();
  t.regex(await notesOn('package:\n  dependencies: [moon]'), /^package.yml is not read/);
  t.is(await notesOn('dependencies: [moon]'), '');
});

test('the command gives file, line and fix, and exits 1 until it is fixed', async (t) => {
  const cwd = cloneOf(t, Repository.of({ 'v1.0': BROKEN }));
  const broken = await tagshelf(['check'], { cwd, env: { GITHUB_ACTIONS: 'true' } });
  t.is(broken.code, 1);
  t.regex(broken.stdout, /pkgfile:3:16: .*\[bad-manifest\]\n +Fix: /);
  t.regex(broken.stdout, /^::error title=bad-manifest,file=pkgfile,line=3,col=16::/m);

  writeFiles(cwd, { pkgfile: '(package (version v1.1) (description "Tides"))' });
  const fixed = await tagshelf(['check', cwd, '--json']);
  t.is(fixed.code, 0);
  t.like(JSON.parse(fixed.stdout), { workingTree: { version: '1.1', description: 'Tides' } });
});

test('check refuses what it cannot read, in one line', async (t) => {
  const folder = tempFolder(t, { 'damaged/.git/HEAD': 'nonsense' });
  await t.throwsAsync(check({ folder: join(folder, 'none') }), { name: 'UsageError' });
  await t.throwsAsync(check({ folder, tag: 'main' }), { name: 'UsageError' });
  await t.throwsAsync(check({ folder, prefix: 'lib-' }), { message: /would pass over/ });
  await t.throwsAsync(check({ folder: join(folder, 'damaged') }), { message: /cannot be read/ });
});
