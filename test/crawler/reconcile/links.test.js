import test from 'ava';
import { linkPackages } from '../../../dist/crawler/reconcile/links/link-packages.js';

const need = (name, rest) => ({ name, range: '*', declared: '', package: null, ...rest });
const release = (version, rest) => ({
  version,
  tag: `v${version}`,
  manifest: null,
  dependencies: [],
  modules: [],
  ...rest,
});
const repository = (name, rest) => ({ url: `https://github.com/acme/${name}`, id: null, ...rest });

/** A package with one release, 1.0, that has `contents`. */
function pkg(name, contents = {}, rest = {}) {
  const versions = [release('1.0', contents), ...(rest.earlier ?? [])];
  return {
    name,
    status: 'active',
    repository: repository(`lib-${name}`),
    formerNames: [],
    latest: '1.0',
    versions,
    ...rest,
  };
}

const named = (declaredName) => ({ manifest: 'package.json', declaredName });
const needing = (...names) => ({ dependencies: names.map((name) => need(name)) });
const problemsOf = (packages) =>
  linkPackages(packages).problems.map((one) => `${one.code} ${one.package}: ${one.message}`);
const url = (url) => ({ url });
const gone = { status: 'missing' };

for (const [title, dependency, others, expected] of [
  ['a declared name comes first', need('lib-a'), [pkg('a'), pkg('b', named('lib-a'))], 'b'],
  ["then a repository's name", need('Lib-A'), [pkg('a', named('x')), pkg('lib-a')], 'a'],
  ['then the name in the index', need('a'), [pkg('a', { manifest: 'pkgfile' })], 'a'],
  ['but not where the format declares one', need('a'), [pkg('a', named('@acme/a'))], null],
  ['a tie is no match', need('x'), [pkg('a', named('x')), pkg('b', named('x')), pkg('x')], null],
  ['no package provides for itself', need('user', { package: 'user' }), [], null],
  ['the platform is never linked', need('a', { platform: true }), [pkg('a')], null],
  [
    'a URL is matched by owner and repository',
    need('b', url('git@example.org:ACME/lib-a.git')),
    [pkg('a'), pkg('b')],
    'a',
  ],
  ['and by nothing else', need('a', url('https://github.com/other/lib-a')), [pkg('a')], null],
  [
    "an archive's URL names its repository",
    need('x', url('https://github.com/acme/lib-a/archive/v1.tar.gz')),
    [pkg('a')],
    'a',
  ],
  ['a former name still leads there', need('old'), [pkg('a', {}, { formerNames: ['old'] })], 'a'],
  ['unless it is taken', need('old'), [pkg('a', {}, { formerNames: ['old'] }), pkg('old')], 'old'],
  [
    'so does a former URL',
    need('x', url('https://github.com/acme/old')),
    [
      pkg(
        'a',
        {},
        { repository: repository('a', { formerUrls: ['https://github.com/acme/old'] }) },
      ),
    ],
    'a',
  ],
  [
    'and an earlier declared name',
    need('old'),
    [pkg('a', named('new'), { earlier: [release('0.1', named('old'))] })],
    'a',
  ],
  ['a missing package may be linked to', need('a'), [pkg('a', {}, gone)], 'a'],
  ['but a live one comes before it', need('x'), [pkg('a', named('x'), gone), pkg('x')], 'x'],
  [
    'a package with no release is described by its branch',
    need('x'),
    [pkg('a', {}, { versions: [], latest: null, unreleased: release('', named('x')) })],
    'a',
  ],
]) {
  test(title, (t) => {
    const contents = { dependencies: [dependency] };
    const user = pkg('user', contents, {
      earlier: [release('0.1', contents)],
      unreleased: release('', contents),
    });
    const [{ versions, unreleased }] = linkPackages([user, ...others]).packages;
    for (const { dependencies } of [...versions, unreleased])
      t.is(dependencies[0].package, expected);
  });
}

test('a Snow dependency may name any library of a package', (t) => {
  const provider = pkg('a', { modules: ['acme/a', 'acme/b'] });
  const linkOf = (manifest) =>
    linkPackages([pkg('user', { manifest, ...needing('acme/b') }), provider]).packages[0]
      .versions[0].dependencies[0].package;
  t.deepEqual(['package.scm', 'composer.json'].map(linkOf), ['a', null]);
});

const web = [
  pkg('user', {
    imports: ['moon/a', 'moon/b', 'shared', 'unknown'],
    dependencies: [need('stale', { implied: true })],
  }),
  pkg('moon', { modules: ['moon/a', 'moon/b', 'shared'], ...needing('sun') }),
  pkg('sun', { modules: ['shared'], ...needing('user') }),
];

test('an import that just one other package provides is a dependency', (t) => {
  const [{ versions }] = linkPackages(web).packages;
  t.deepEqual(versions[0].dependencies, [need('moon', { package: 'moon', implied: true })]);
});

test('linking is idempotent, ignores order, and leaves its input alone', (t) => {
  const before = structuredClone(web);
  const linked = linkPackages(web);
  t.deepEqual(web, before);
  t.deepEqual(linkPackages(linked.packages), linked);
  t.deepEqual(linkPackages(web.toReversed()), {
    ...linked,
    packages: linked.packages.toReversed(),
  });
});

test('clashes and cycles are reported to each package in them', (t) => {
  t.deepEqual(problemsOf(web), [
    'dependency-cycle moon: Packages need each other in a cycle: moon -> sun -> user -> moon.',
    'module-clash moon: The module shared is also provided by sun.',
    'dependency-cycle sun: Packages need each other in a cycle: sun -> user -> moon -> sun.',
    'module-clash sun: The module shared is also provided by moon.',
    'dependency-cycle user: Packages need each other in a cycle: user -> moon -> sun -> user.',
  ]);
});

test('old releases, missing packages, dev cycles and Black Hole names are no problem', (t) => {
  const trouble = { modules: ['m'], dependencies: [need('a', { range: '>9' })] };
  const a = pkg('a', { modules: ['m'], ...needing('b') });
  for (const b of [
    pkg('b', {}, { earlier: [release('0.1', trouble)] }),
    pkg('b', trouble, gone),
    pkg('b', { dependencies: [need('a', { dev: true })] }),
    pkg('b', { manifest: 'pkgfile', modules: ['m'] }),
  ]) {
    t.deepEqual(problemsOf([a, b]), []);
  }
  t.is(problemsOf([a, pkg('b', trouble)]).length, 5);
});

test('a range that no standing release meets is unsatisfied', (t) => {
  const moon = pkg('moon', {}, { earlier: [release('0.2', { withdrawn: true }), release('0.1')] });
  const problems = (range) =>
    problemsOf([pkg('user', { dependencies: [need('moon', { range, declared: '0.2' })] }), moon]);
  t.deepEqual(problems('=0.2'), [
    'unsatisfied-dependency user: It needs moon 0.2, which no release of moon meets; the latest is 1.0.',
  ]);
  t.deepEqual([problems('=0.1'), problems(null)], [[], []]);
});

test('a cycle of 10,000 packages with one module needs no deep stack and no long message', (t) => {
  const ring = Array.from({ length: 10_000 }, (_, n) =>
    pkg(`p${n}`, { modules: ['m'], ...needing(`p${(n + 1) % 10_000}`) }),
  );
  const problems = problemsOf(ring);
  t.is(problems.length, 20_000);
  t.deepEqual(problems.slice(0, 2), [
    'dependency-cycle p0: 10,000 packages need each other in a cycle: p0 -> p1 -> … -> p0.',
    'module-clash p0: The module m is also provided by p1, p10, p100 and 9996 more.',
  ]);
});

test("a secondary ASDF system is its primary's", (t) => {
  const user = pkg('user', { manifest: 'user.asd', ...needing('tide/core') });
  const [linked] = linkPackages([
    user,
    pkg('a', { manifest: 'tide.asd', declaredName: 'tide' }),
  ]).packages;
  t.is(linked.versions[0].dependencies[0].package, 'a');
});

const declaring = (manifest, declaredName, rest) => ({ manifest, declaredName, ...rest });
const crate = (name, rest) => declaring('Cargo.toml', name, rest);
const inRepository = (name, rest) => ({ repository: repository(name), ...rest });
const sea = 'https://github.com/acme/sea';
const member = (name, contents) => pkg(name, contents, inRepository('sea', { member: true }));
const crates = [
  pkg('sea', crate('sea'), inRepository('sea')),
  member('sea-tide', crate('sea-tide', { directory: 'crates/tide' })),
  member('js', declaring('package.json', 'sea-tide', { directory: 'js' })),
];
const collections = ['sea-lib', 'sea-doc'].map((directory) =>
  member(directory, { manifest: 'info.rkt', directory }),
);
const phpLog = pkg('log', declaring('composer.json', 'log'), inRepository('log'));

for (const [title, manifest, dependency, others, expected] of [
  ["another ecosystem's package is not meant", 'Cargo.toml', need('log'), [phpLog], null],
  ['nor does it make a tie', 'Cargo.toml', need('log'), [phpLog, pkg('a', crate('log'))], 'a'],
  ['a declared name is the only one', 'Cargo.toml', need('lib-a'), [pkg('a', crate('x'))], null],
  ['unless it is not known', 'Cargo.toml', need('lib-a'), [pkg('a', crate())], 'a'],
  ['package.yml may need any package', 'package.yml', need('log'), [phpLog], 'log'],
  ['and so may a URL', 'Cargo.toml', need('x', url('https://h/acme/log')), [phpLog], 'log'],
  ['one with no manifest may serve any', 'Cargo.toml', need('a'), [pkg('a')], 'a'],
  [
    'but comes last',
    'pkgfile',
    need('lib-a'),
    [pkg('a'), pkg('lib-a', { manifest: 'pkgfile' })],
    'lib-a',
  ],
  ['the Scheme formats are one', 'pkgfile', need('x'), [pkg('a', declaring('x.egg', 'x'))], 'a'],
  ['a name is normalised', 'deps.edn', need('x/x'), [pkg('a', declaring('project.clj', 'x'))], 'a'],
  ['a URL reaches a member by name', 'Cargo.toml', need('sea-tide', url(sea)), crates, 'sea-tide'],
  ["else the repository's own package", 'package.yml', need('x', url(sea)), crates, 'sea'],
  [
    'a URL reaches a member by folder',
    'info.rkt',
    need('sea-doc', url(sea)),
    collections,
    'sea-doc',
  ],
  ['and never another member', 'info.rkt', need('x', url(sea)), collections.slice(1), null],
  ["a member has not its repository's name", 'info.rkt', need('sea'), collections.slice(1), null],
]) {
  test(title, (t) => {
    const user = pkg('user', { manifest, dependencies: [dependency] });
    t.is(linkPackages([user, ...others]).packages[0].versions[0].dependencies[0].package, expected);
  });
}

test("Cyclone's (moon sun) is two packages where both exist, and no such library does", (t) => {
  const user = pkg('user', { manifest: 'package.scm', ...needing('moon/sun') });
  const linksWith = (...others) =>
    linkPackages([user, ...others]).packages[0].versions[0].dependencies.map(
      (one) => `${one.name} ${one.package}`,
    );
  const [moon, sun] = [pkg('moon'), pkg('sun')];
  t.deepEqual(linksWith(moon, sun), ['moon moon', 'sun sun']);
  t.deepEqual(linksWith(moon), ['moon/sun null']);
  t.deepEqual(linksWith(moon, sun, pkg('sky', { modules: ['moon/sun'] })), ['moon/sun sky']);
});

test('modules clash and are implied only within an ecosystem', (t) => {
  const others = ['tide.el', 'tide.asd'].map((manifest) =>
    pkg(manifest, { manifest, modules: ['m'] }),
  );
  const { packages, problems } = linkPackages([pkg('user', { imports: ['m'] }), others[0]]);
  t.deepEqual([packages[0].versions[0].dependencies, problems, problemsOf(others)], [[], [], []]);
});

test('an optional dependency is linked, but not checked', (t) => {
  const a = pkg('a', { dependencies: [need('b', { range: '>9', optional: true })] });
  const { packages, problems } = linkPackages([a, pkg('b', needing('a'))]);
  t.deepEqual([packages[0].versions[0].dependencies[0].package, problems], ['b', []]);
});
