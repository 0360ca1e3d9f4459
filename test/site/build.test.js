import test from 'ava';
import {
  existsSync,
  linkSync,
  statSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSite } from '../../dist/site/build-site.js';
import { tempFolder, writeFiles } from '../support/folders.js';
import { dataFiles, filesIn, idOf, needs, pkg, release, textOf } from './registry.js';

function registry(t, packages, options) {
  const data = tempFolder(t, dataFiles(packages, options));
  const out = join(tempFolder(t), 'site [1]');
  const build = (more) => buildSite({ data, out, ...more });
  const page = (address) => textOf(readFileSync(join(out, address, 'index.html'), 'utf8'));
  return { data, out, build, page };
}

test('a rebuild leaves no stale page, and keeps what others put beside the site', async (t) => {
  const { data, out, build } = registry(t, [pkg('moon', { keywords: ['sky'] }), pkg('tide')]);
  await build({ url: 'https://acme.example/' });
  writeFiles(out, { CNAME: 'acme.example', '.git/HEAD': 'ref' });
  writeFiles(data, dataFiles([pkg('tide')]));
  const { warnings } = await build();
  const site = filesIn(out);
  t.deepEqual(
    Object.keys(site).filter((path) => /moon|sky|\.xml|\.tagshelf/.test(path)),
    [],
  );
  t.deepEqual([site.CNAME, site['.git/HEAD']], ['acme.example', 'ref']);
  t.regex(warnings[0], /feed, the sitemap and the 404 page's links are left out/);
  t.notRegex(site['404.html'], /href="(?!#|data:)/);
});

test('a build that fails or is stopped leaves the previous site whole', async (t) => {
  const { data, out, build } = registry(t, [pkg('tide')]);
  await build();
  const before = filesIn(out);
  writeFiles(data, dataFiles([pkg('moon'), pkg('sun')]));
  const stop = new AbortController();
  const onProgress = () => stop.abort(new Error('stopped'));
  await t.throwsAsync(build({ signal: stop.signal, onProgress }), { message: 'stopped' });
  writeFiles(data, { 'index.json': '{"formatVersion": 1, "pack' });
  await t.throwsAsync(build(), { message: /is damaged/ });
  t.deepEqual(filesIn(out), before);
});

test('a folder that no build wrote is never touched', async (t) => {
  const { data, out, build } = registry(t, [pkg('tide')]);
  writeFiles(out, { 'index.html': 'mine' });
  await t.throwsAsync(build(), { message: /did not write, such as index\.html/ });
  t.deepEqual(filesIn(out), { 'index.html': 'mine' });
  await t.throwsAsync(build({ out: data }), { message: /did not write/ });
});

test('the site may be behind a link, and the work of a killed build is cleared', async (t) => {
  const { out, build } = registry(t, [pkg('tide')]);
  const target = tempFolder(t, { '.tagshelf-999999999-x/new/index.html': 'half' });
  symlinkSync(target, out);
  await build();
  t.true(existsSync(join(target, 'packages/tide/index.html')));
  t.false(existsSync(join(target, '.tagshelf-999999999-x')));
});

test('a build from the cache equals a fresh one, whatever changed', async (t) => {
  const tide = (fields) =>
    pkg('tide', {
      readme: '[a](a.md)',
      versions: [release('1.0', { dependencies: [needs('moon')] })],
      ...fields,
    });
  const { data, out, build, page } = registry(t, [pkg('moon'), tide()]);
  await build();
  t.is(readFileSync(join(data, '.cache/.gitignore'), 'utf8'), '*\n');
  const moon = pkg('moon', { versions: [release('1.1'), release('1.0')] });
  const moved = tide({ repository: { url: 'https://gitlab.com/sea/tide.git', id: null } });
  const config = 'install: bh install {name} {version} {other}';
  writeFiles(
    data,
    dataFiles([moon, moved], { config, status: { checkedAt: '2025-05-05T00:00:00Z' } }),
  );
  await build();
  const cached = filesIn(out);
  t.regex(page('packages/tide'), /bh install tide 1\.0 \{other\}.* moon 1\.1/);
  const cache = join(data, '.cache/site');
  const kept = readdirSync(cache);
  rmSync(cache, { recursive: true });
  await build();
  t.deepEqual(filesIn(out), cached);
  t.deepEqual(readdirSync(cache), kept);
  for (const name of kept) writeFileSync(join(cache, name), '["cut sh');
  await build();
  t.deepEqual(filesIn(out), cached);
});

test('a rebuild keeps the files of unchanged packages, and still equals a fresh build', async (t) => {
  const tide = pkg('tide', {
    readme: 'Marée',
    formerNames: ['tides'],
    versions: [release('1.0', { dependencies: [needs('moon')], exports: { tide: ['high'] } })],
  });
  const moon = (...versions) => pkg('moon', { versions: versions.map((one) => release(one)) });
  const { data, out, build } = registry(t, []);
  const url = 'https://acme.example/';
  const file = (name) => join(out, 'packages', name, 'index.html');
  let minutes = 0;
  async function rebuild(packages, { complete = true, config } = {}) {
    const checkedAt = new Date(Date.now() + ++minutes * 60_000).toISOString();
    writeFiles(data, dataFiles(packages, { config, status: { checkedAt, complete } }));
    const before = ['sun', 'tide'].map((name) => existsSync(file(name)) && statSync(file(name)));
    const result = await build({ url });
    const fresh = { data: tempFolder(t), out: tempFolder(t), url };
    writeFiles(fresh.data, dataFiles(packages, { config, status: { checkedAt, complete } }));
    t.deepEqual(await build(fresh), result);
    t.deepEqual(filesIn(out), filesIn(fresh.out));
    return ['sun', 'tide'].filter((name, at) => before[at].ino === statSync(file(name)).ino);
  }
  const packages = [moon('1.1', '1.0'), pkg('sun'), tide];
  await rebuild([moon('1.0'), pkg('sun'), tide]);
  t.deepEqual(await rebuild(packages, { complete: false }), ['sun']);
  t.deepEqual(await rebuild(packages), ['sun', 'tide']);

  // One page is edited to the same size, and one is linked into a backup.
  writeFileSync(file('tide'), readFileSync(file('tide'), 'utf8').replace('Marée', 'MARÉE'));
  const [backup, saved] = [join(data, 'backup'), readFileSync(file('sun'), 'utf8')];
  linkSync(file('sun'), backup);
  t.deepEqual(await rebuild(packages), []);
  t.is(readFileSync(backup, 'utf8'), saved);
  t.deepEqual(await rebuild(packages, { config: 'accentColor: "#a00"' }), []);
});

test('it builds with no room for a cache and no content files', async (t) => {
  const versions = [
    release('2.0', { exports: { tide: ['a'] } }),
    release('1.0', { exports: { tide: ['b'] } }),
  ];
  const { data, build, page } = registry(t, [pkg('tide', { readme: 'Hello', versions })]);
  rmSync(join(data, 'content'), { recursive: true });
  writeFiles(data, { '.cache/site': 'a file, where the folder would go' });
  await build();
  t.regex(page('packages/tide'), /README is not available here\. Modules tide/);
  t.regex(page('packages/tide/versions'), /The same dependencies and modules as 1\.0/);
});

test('a README that cannot be rendered spoils only itself', async (t) => {
  const deep = pkg('deep', { readme: `${'<div>'.repeat(3000)}bottom` });
  const { build, page } = registry(t, [deep, pkg('tide', { readme: '# Fine' })]);
  const { warnings } = await build({ url: 'https://acme.example' });
  t.regex(warnings.join(), /^The README of deep is shown as plain text/);
  t.like(await build({ url: 'https://acme.example' }), { warnings });
  t.regex(page('packages/deep'), /<div>bottom/);
  t.notRegex(page('packages/tide'), /# Fine/);
});

test('names that mean something to JavaScript or a web server are only names', async (t) => {
  const names = ['__proto__', 'c++', 'constructor', 'index.html', 'page.2', 'versions'];
  const { build, page } = registry(
    t,
    names.map((name) => pkg(name, { keywords: [name], readme: '{{ name }} {% raw %}' })),
  );
  await build();
  for (const name of names) {
    t.true(page(`packages/${name}`).includes(`tagshelf install ${name} `), name);
    t.true(page(`packages/${name}`).includes('{{ name }} {% raw %}'), name);
  }
});

test('an empty registry says what to do next', async (t) => {
  const { build, page } = registry(t, [], { config: 'sources: github-org:gambit-:acme' });
  await build();
  t.regex(page(''), /No packages yet.*under acme on GitHub, named gambit-NAME.*git push origin/);
});

for (const [config, message] of [
  ['logo: https://acme.example/a.png', /"logo" must be a file/],
  ['logo: absent.png', /"logo" names absent\.png, which is not there/],
  ['logo: registry.yml', /"logo" must be an image/],
]) {
  test(`"${config}" is refused, and leaves no folder`, async (t) => {
    const { out, build } = registry(t, [], { config });
    await t.throwsAsync(build(), { name: 'UsageError', message });
    t.false(existsSync(out));
  });
}

test('long lists are split into pages of under 50 KB, and lose nothing', async (t) => {
  const many = (amount, make) =>
    Array.from({ length: amount }, (_, at) => make(idOf(`${amount} ${at}`).slice(0, 20), at));
  const exports = {
    hub: many(6000, (id) => id),
    ...Object.fromEntries(many(1200, (id) => [id, []])),
  };
  const older = many(600, (_, at) => release(`0.${600 - at}`));
  const hub = pkg('hub', { versions: [release('1.0', { exports }), ...older] });
  const users = many(65, (id) =>
    pkg(id, { versions: [release('1.0', { dependencies: [needs('hub')] })] }),
  );
  const problems = many(450, (id) => ({ code: 'bad-tag', package: 'hub', message: id, fix: id }));
  const { out, build } = registry(t, [hub, ...users], { problems });
  await build();
  const site = filesIn(out);
  const weight = (path) => gzipSync(site[path]).length;
  const shared =
    weight('assets/site.css') + weight('assets/site.js') + weight('assets/search-worker.js');
  const pages = Object.keys(site).filter((path) => path.endsWith('.html'));
  t.deepEqual(
    pages.filter((path) => weight(path) + shared > 50_000),
    [],
  );
  const tally = (prefix, pattern) =>
    pages
      .filter((path) => path.startsWith(prefix))
      .flatMap((path) => site[path].match(pattern) ?? []).length;
  t.is(tally('packages/hub/versions/', /<li id="v/g), 601);
  t.is(tally('packages/hub/modules/', /">\w{20}<\/a><\/li>/g), 6000);
  t.is(tally('packages/hub/api/', /<article id=/g), 6000);
  t.is(tally('packages/hub/dependents/', /class="card /g), 65);
  t.is(tally('packages/hub/versions/index', /<a id="v0\.300" href="page\.2\/#v0\.300"/g), 1);
  t.is(tally('browse/', /class="card /g), 66);
  t.is(tally('modules/', /<\/code><\/a><\/td>/g), 1201);
  const [, later, anchor] = /(packages\/hub\/api\/page\.\d+\/)#(module-\w+)/.exec(
    site['modules/index.html'],
  );
  t.true(site[`${later}index.html`].includes(`id="${anchor}"`));
  t.is(tally('status/', /class="fix"/g), 450);
});

test('one ecosystem is not shown, and 200 siblings are all listed', async (t) => {
  const repository = { url: 'https://github.com/acme/all', id: '1' };
  const members = Array.from({ length: 200 }, (_, at) =>
    pkg(`m${at}`, { repository, ecosystem: 'npm' }),
  );
  const { out, build, page } = registry(t, members);
  await build();
  t.is(/same repository(.*)Badge/.exec(page('packages/m7'))[1].match(/m\d+/g).length, 199);
  t.notRegex(page('') + page('browse') + page('packages/m7'), /npm/);
  t.false(existsSync(join(out, 'browse/npm')));
});

test("a monorepo's members do not fill the home page, and lead to what they lack", async (t) => {
  const repository = { url: 'https://github.com/acme/sea', id: '1' };
  const fault = { code: 'not-mirrored', message: 'npm cannot install it: no dist', fix: 'Build.' };
  const member = (name) =>
    pkg(name, {
      repository,
      description: null,
      versions: [release('1.0', { directory: name, mirror: { fault } })],
    });
  const { build, page } = registry(t, [
    ...['a', 'b', 'c'].map(member),
    pkg('sea', { repository, readme: 'The sea.' }),
    pkg('tide'),
  ]);
  await build();
  const [recent] = /Recent releases.*?All packages/.exec(page(''));
  t.deepEqual(recent.match(/\w+(?= 1\.0)/g), ['a', 'b', 'tide']);
  t.regex(recent, /Part of sea, in a\//);
  t.regex(page('packages/c'), /no README\. See that of sea/);
  t.regex(page('packages/c'), /its own tool\? npm cannot install it: no dist\./);
});
