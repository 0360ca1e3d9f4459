import test from 'ava';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tagshelf } from '../support/command.js';
import { readJson, tempFolder } from '../support/folders.js';
import { faults } from '../support/github/index.js';
import { filesOf, repositoryOf, SOURCE, startRegistry } from '../support/registry.js';
import { link, Repository } from '../support/repository.js';

function oddRepositories() {
  const tags = new Repository();
  tags.release('v1.0', filesOf('tags', '1.0'), { date: '2024-03-01T00:00:00Z' });
  const second = tags.commit(filesOf('tags', '1.1'), { date: '2024-03-02T00:00:00Z' });
  let nested = tags.tag('v1.1', second, { annotated: true, date: '2024-04-01T00:00:00Z' });
  for (let depth = 0; depth < 5; depth++) {
    nested = tags.tag('v1.2', nested, { annotated: true, date: '2024-05-01T00:00:00Z' });
  }
  tags.tag('v9.0', tags.store('blob', 'a key'), { annotated: true });
  const untagged = new Repository();
  untagged.commit({ ...filesOf('untagged', '0.0.0'), 'README.md': Buffer.from('Café', 'latin1') });
  const big = JSON.stringify({ description: 'Past the cut', padding: 'x'.repeat(600_000) });
  return {
    tags,
    untagged,
    empty: new Repository(),
    broken: Repository.of({
      'v0.1': { 'package.json': '{\n  "name": ', README: 'x'.repeat(2_100_000) },
    }),
    bytes: Repository.of({
      v1: {
        'package.json': big,
        'README.md': link('docs/intro.md'),
        'docs/intro.md': Buffer.from('\uFEFF# Größe\r\n', 'utf16le'),
      },
    }),
  };
}

test('a token, no token and a folder give the same releases, and a second crawl changes nothing', async (t) => {
  const registry = await startRegistry(t);
  for (const [name, repository] of Object.entries(oddRepositories())) {
    registry.github.add(`acme/lib-${name}`, repository);
    repository.writeTo(join(registry.root, 'repos', `lib-${name}.git`));
  }
  const ways = { token: [[SOURCE]], anonymous: [[SOURCE], {}], folder: [['dir:lib-:repos'], {}] };
  const results = {};
  for (const [way, [args, env]] of Object.entries(ways)) {
    const crawl = () => registry.command([...args, '--data', way], env);
    const path = join(registry.root, way, 'index.json');
    t.like(await crawl(), { code: 0 });
    const first = readFileSync(path, 'utf8');
    t.regex((await crawl()).stdout, /^No change to .*: 5 packages, 0 new releases, 6 problems/m);
    t.is(readFileSync(path, 'utf8'), first);
    const { packages, problems } = JSON.parse(first);
    const lessHost = ({ source, repository, versions, ...pkg }) => ({
      ...pkg,
      versions: versions.map(({ archive, ...release }) => release),
    });
    results[way] = { problems, packages: packages.map(lessHost) };
  }
  t.deepEqual(results.anonymous, results.token);
  t.deepEqual(results.folder, results.token);

  const [broken, bytes, empty, tags, untagged] = results.token.packages;
  const readme = ({ readme: id }) =>
    readFileSync(join(registry.root, 'token/content', id.slice(0, 2), id), 'utf8');
  t.deepEqual(
    tags.versions.map(({ version, date }) => `${version} ${date.slice(0, 10)}`),
    ['1.2 2024-05-01', '1.1 2024-04-01', '1.0 2024-03-01'],
  );
  t.is(tags.versions[0].commit, tags.versions[1].commit);
  t.like(broken, { latest: '0.1', readme: null });
  t.like(empty, { latest: null, versions: [] });
  t.like(untagged, { latest: null, description: 'untagged 0.0.0' });
  t.is(bytes.description, 'Past the cut');
  t.deepEqual([bytes, untagged].map(readme), ['# Größe\n', 'Café']);
  t.deepEqual(
    results.token.problems.map((problem) => `${problem.package} ${problem.code}`),
    [
      'broken bad-manifest',
      'broken bad-readme',
      'empty no-releases',
      'tags bad-tag',
      'tags version-mismatch',
      'untagged no-releases',
    ],
  );
});

test('dir: reads working clones, and a folder that has moved keeps its packages', async (t) => {
  const root = tempFolder(t);
  const origin = repositoryOf('tide', '1.0').writeTo(join(root, 'origin'));
  for (const folder of ['here', 'there']) {
    execFileSync('git', ['clone', '--quiet', origin, join(root, folder, 'Tide')]);
    t.like(await tagshelf(['crawl', `dir::${folder}`], { cwd: root }), { code: 0 });
  }
  const { packages, problems } = readJson(root, 'data/index.json');
  t.like(packages, [{ name: 'tide', status: 'active', latest: '1.0', source: 'dir::there' }]);
  t.deepEqual(problems, []);
});

for (const token of [true, false]) {
  test(`a user's repositories on Enterprise, ${token ? 'with' : 'without'} a token`, async (t) => {
    const { github, crawl } = await startRegistry(t, { enterprise: true });
    github.owner('Bob', { type: 'User' });
    const about = {
      description: 'From the host',
      topics: ['sea', 'moon'],
      license: 'MIT',
      stars: 3,
    };
    const { git, id } = github.add('Bob/LIB-Tide', Repository.of({ v1: { a: '' } }), {
      ...about,
      archived: true,
      fork: true,
    });
    github.add('Bob/lib-secret', repositoryOf('secret', '1'), { visibility: 'private' });
    github.add('Bob/other', repositoryOf('other', '1'));
    const { index } = await crawl({
      sources: ['github-org:lib-:bob'],
      ...(token ? {} : { token: undefined }),
    });
    const url = `${github.url}/Bob/LIB-Tide`;
    t.is(index.packages.length, 1);
    t.like(index.packages[0], {
      name: 'tide',
      status: 'archived',
      description: 'From the host',
      license: 'MIT',
      keywords: ['moon', 'sea'],
      repository: { url, id: String(id) },
      versions: [
        { commit: git.head, manifest: null, archive: `${url}/archive/${git.head}.tar.gz` },
      ],
    });
  });
}

test('private and internal repositories count only with includePrivate', async (t) => {
  const registry = await startRegistry(t);
  registry.add('open', '1');
  registry.add('secret', '1').visibility = 'private';
  registry.add('inner', '1').visibility = 'internal';
  const names = async () => (await registry.crawl()).index.packages.map(({ name }) => name);
  t.deepEqual(await names(), ['open']);
  registry.configure('includePrivate: true');
  t.deepEqual(await names(), ['inner', 'open', 'secret']);
});

const mistakes = [
  ['a wrong source', ['github:acme'], 2, /"github:acme" is not a source.*github-org:PREFIX:OWNER/],
  ['a source with no prefix part', ['github-org:acme'], 2, /github-org::OWNER/],
  ['no source', [], 2, /no source to crawl/],
  ['no such folder', ['dir::nowhere'], 2, /there is no folder/],
  ['a wrong number', [SOURCE, '--timeout', 'soon'], 2, /number of seconds/],
  ['an unknown owner', ['github-org::nobody'], 1, /no organization or user "nobody"/],
  ['an unknown owner without a token', ['github-org::nobody'], 1, /no organization or user/, {}],
  ['a bad token', [SOURCE], 1, /refused the token/, { GH_TOKEN: 'ghp_wrongwrongwrong' }],
];
for (const [title, args, code, message, env] of mistakes) {
  test(`${title} gets one line, and leaves nothing behind`, async (t) => {
    const registry = await startRegistry(t);
    const result = await registry.command(args, env);
    t.like(result, { code, stdout: '' });
    t.regex(result.stderr, message);
    t.regex(result.stderr, /^[^\n]+\n$/);
    t.false(existsSync(registry.data));
  });
}

test('a first crawl that cannot reach its source writes no empty index', async (t) => {
  const registry = await startRegistry(t);
  registry.github.intercept = () => faults.reset;
  const result = await registry.command([SOURCE, '--max-wait', '0']);
  t.is(result.code, 1);
  t.regex(result.stderr, /could not be listed/);
  t.false(existsSync(registry.data));
});

test('problems fail only --strict, an unread package exits 3, and the token shows nowhere', async (t) => {
  const registry = await startRegistry(t);
  registry.configure(`sources: [${JSON.stringify(SOURCE)}]\ntags: v`);
  const tide = registry.add('tide', '1.0');
  tide.git.release('1.1', filesOf('tide', '1.1'));
  const results = [await registry.command([]), await registry.command(['--strict'])];
  results.push(await registry.command(['--strict', '--bare-tags']));
  tide.blocked = 451;
  results.push(await registry.command([]));
  t.deepEqual(
    results.map(({ code }) => code),
    [0, 1, 0, 3],
  );
  t.regex(results[0].stdout, /tide 1\.1: bad-tag: .*\n {2}Fix: Also tag the same commit v1\.1/);
  t.regex(results[0].stdout, /1 package, 1 new release, 1 problem, 4 API requests/);
  t.regex(results[3].stderr, /Could not check tide/);
  const files = readdirSync(registry.data, { recursive: true, withFileTypes: true }).filter(
    (entry) => entry.isFile(),
  );
  const everything =
    JSON.stringify(results) +
    files.map((file) => readFileSync(join(file.parentPath, file.name))).join();
  t.false(everything.includes(registry.github.token));
});

test('one habit in many tags does not bury the problems of other packages', async (t) => {
  const registry = await startRegistry(t);
  const bare = Array.from({ length: 25 }, (_, at) => [`0.${at}`, filesOf('a', `0.${at}`)]);
  registry.github.add('acme/lib-a', Repository.of(Object.fromEntries(bare)));
  registry.github.add('acme/lib-b', Repository.of({ 'v1.0': filesOf('b', '0.9') }));
  const { stdout } = await registry.command([SOURCE, '--tags', 'v']);
  t.deepEqual(stdout.match(/^\S+( \S+)?(?=: [a-z]+-[a-z]+: )/gm), ['a 0.24', 'a', 'b v1.0']);
  t.regex(stdout, /The same goes for 24 more tags, such as 0\.23\.$/m);
  t.notRegex(stdout, /status page/);
});
