import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { tagshelf } from '../../support/command.js';
import { tempFolder } from '../../support/folders.js';
import { tarball } from '../../transport/archive/tarball.js';
import { answer, serve } from '../../transport/http/server.js';
import { pkgfile, registry } from './registry.js';

const files = { ...pkgfile('1.2', '(description "Tides")'), 'README.md': '# Tide', 'tide.scm': '' };
const PATH = '/tide-9.tar.gz';

async function setUp(t) {
  const server = await serve(t, { [PATH]: tarball(files) });
  const shelf = registry(t, [server.url + PATH]);
  return { ...server, shelf, first: await shelf.crawl() };
}

test('an archive is one release, versioned by its manifest, and costs one request', async (t) => {
  const { url, log, shelf, first } = await setUp(t);
  t.like(first.named.tide, { repository: null, latest: '1.2', description: 'Tides' });
  t.like(first.named.tide.versions, [
    { tag: null, commit: null, date: null, archive: url + PATH, modules: ['tide'] },
  ]);
  t.truthy(first.named.tide.readme);
  t.false((await shelf.crawl()).changed);
  shelf.dropCache();
  t.false((await shelf.crawl()).changed);
  t.false((await shelf.crawl({ refresh: true })).changed);
  t.deepEqual(
    log.map(({ status }) => status),
    [200, 304, 200, 304, 200],
  );
});

test('other compression is the same release; other files are a move, until accepted', async (t) => {
  const { routes, shelf, first } = await setUp(t);
  routes[PATH] = tarball(files, { top: 'renamed', level: 0 });
  t.false((await shelf.crawl()).changed);

  routes[PATH] = tarball({ ...files, 'extra.scm': '' });
  const moved = await shelf.crawl();
  t.deepEqual([moved.releases, moved.problems], [['tide@1.2 moved'], ['tide tag-moved']]);
  t.like(moved.named.tide.versions, first.named.tide.versions);
  t.false((await shelf.crawl({ refresh: true })).changed);

  t.is((await tagshelf(['accept', 'tide', '--data', shelf.data])).code, 0);
  const { named, problems } = await shelf.crawl();
  t.deepEqual([named.tide.versions[0].tree, problems], [moved.named.tide.versions[0].movedTo, []]);
});

test('a 404, a broken archive and a failing host lose nothing', async (t) => {
  const { routes, shelf, first } = await setUp(t);
  for (const [route, complete] of [
    [answer(404), true],
    ['<html>', true],
    [answer(500), false],
  ]) {
    routes[PATH] = route;
    const result = await shelf.crawl();
    t.deepEqual(result.index.packages, first.index.packages);
    t.is(result.complete, complete);
    if (complete) t.deepEqual(result.problems, ['tide bad-archive']);
  }
  routes[PATH] = tarball(files);
  t.deepEqual((await shelf.crawl()).problems, []);
});

test('retries come out of the allowance for waiting', async (t) => {
  const { routes, shelf } = await setUp(t);
  routes[PATH] = answer(503);
  t.like(await shelf.crawl({ maxWaitSeconds: 0 }), { complete: false, spent: { web: 1 } });
});

test('a newer archive in its place keeps the history', async (t) => {
  const { url, routes, shelf } = await setUp(t);
  routes['/tide-1.3.tgz'] = tarball(pkgfile('1.3'));
  const { releases, problems } = await shelf.crawl({ sources: [`${url}/tide-1.3.tgz`] });
  t.deepEqual([releases, problems], [['tide@1.3', 'tide@1.2 withdrawn'], []]);
});

test('the manifest names it, else the file does; with no version it is a problem', async (t) => {
  const cwd = tempFolder(t, {
    'a.tgz': tarball({ 'package.json': '{"name":"Moon","version":"2.0.0"}' }),
    'b-3.tgz': tarball({ 'package.json': '{"name":"@acme/b"}' }),
    'c.tgz': tarball({ x: '' }),
  });
  const sources = ['a.tgz', 'b-3.tgz', 'c.tgz', 'd.tgz'].map((file) => `archive:${file}`);
  const { releases, problems } = await registry(t, sources, { cwd }).crawl();
  t.deepEqual(releases, ['b@3', 'moon@2.0.0']);
  t.deepEqual(problems, ['c bad-archive', 'd bad-archive']);
});

test('the command sends a password but never the token, and records neither', async (t) => {
  const { url, log } = await serve(t, { [PATH]: tarball(files), '/down-1.tgz': answer(403) });
  const data = tempFolder(t);
  const secured = url.replace('//', '//me:hunter2@');
  const sources = [PATH, '/down-1.tgz', '/gone-1.tgz'].map((path) => secured + path);
  const { code, stdout, stderr } = await tagshelf(
    ['crawl', ...sources, '--data', data, '--api-url', 'https://github.invalid/api/v3'],
    { env: { GITHUB_TOKEN: 'ghp_secret' } },
  );
  t.is(code, 3, stderr);
  t.deepEqual(
    log.map(({ headers }) => headers.authorization),
    Array(3).fill(`Basic ${btoa('me:hunter2')}`),
  );
  const written = readdirSync(data, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => readFileSync(join(entry.parentPath, entry.name), 'utf8'))
    .join();
  t.regex(written, /"latest": "1.2"/);
  t.notRegex(stdout + stderr + written, /hunter2|ghp_secret/);
});
