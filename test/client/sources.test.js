import test from 'ava';
import { rmSync } from 'node:fs';
import { request as httpRequest } from 'node:http';
import { join } from 'node:path';
import { contentPath } from '../../dist/registry/data-folder.js';
import { contentId } from '../../dist/registry/object-id.js';
import { writeFiles } from '../support/folders.js';
import { startGitHub } from '../support/github/index.js';
import { Repository } from '../support/repository.js';
import { tarball } from '../transport/archive/tarball.js';
import { answer, serve } from '../transport/http/server.js';
import { needing, world } from './world.js';

const names = (results) => results.map(({ name }) => name);

test('an index is revalidated, outlives its server, and installs offline', async (t) => {
  const registry = world(t, { tide: { '1.0': {} }, moon: { '1.0': {} } });
  const server = await serve(t, { '/shelf/index.json': registry.indexText() });
  const sources = [`index:${server.url}/shelf`];
  const app = registry.project('app', { sources });
  const offline = registry.project('plane', { sources, offline: true });
  await t.throwsAsync(offline.search(), { message: /not in the cache/ });
  await app.install(['tide']);
  await app.install();
  await app.search();
  rmSync(join(registry.root, 'repos'), { recursive: true });
  await offline.install(['tide']);
  await t.throwsAsync(offline.install(['moon']), { message: /moon 1.0 is not in the cache/ });
  t.deepEqual(
    server.log.map(({ status }) => status),
    [200, 304],
  );

  server.routes['/shelf/index.json'] = '<html>';
  t.deepEqual(names(await app.search()), ['moon', 'tide']);
  t.regex(app.warnings.join(), /using the cached copy/);
});

test('a content file counts only if it has the hash that the index names', async (t) => {
  const exporting = (name) =>
    JSON.stringify({ modules: [{ name: 'sea', path: 'sea.sld', exports: [name], imports: [] }] });
  const id = contentId(exporting('ebb'));
  const registry = world(t, { tide: { '1.0': { modules: ['sea'], interface: id } } });
  const path = `/${contentPath(id)}`;
  const server = await serve(t, { '/index.json': registry.indexText(), [path]: exporting('fake') });
  const app = registry.project('app', { sources: [`index:${server.url}`] });
  t.deepEqual(await app.search('fake'), []);

  server.routes[path] = exporting('ebb');
  t.deepEqual(names(await app.search('ebb')), ['tide']);
  writeFiles(join(registry.root, 'cache'), { [contentPath(id)]: exporting('fake') });
  t.deepEqual(await app.search('fake'), []);
  t.deepEqual(names(await app.search('ebb')), ['tide']);
});

test('the first source keeps a name, and dependencies cross between sources', async (t) => {
  const first = world(t, { tide: { '1.0': { needs: { moon: '*' } } } });
  const second = world(t, { tide: { '9.0': {} }, moon: { '1.0': {} } });
  const sources = [first, second].map(({ root }) => `index:${root}`);
  const app = first.project('app');
  await app.install(['tide']);
  t.deepEqual(await app.versions(), { tide: '1.0' });
  const both = app.clientWith({ sources });
  await both.install();
  t.deepEqual(await app.versions(), { moon: '1.0', tide: '1.0' });
  t.deepEqual((await both.info('moon')).dependents, ['tide']);

  rmSync(join(first.root, 'index.json'));
  await t.throwsAsync(both.update(), { message: /could not read the source/ });
  t.deepEqual(names(await both.search()), ['moon', 'tide']);
});

test('a lock installs while its index is down', async (t) => {
  const github = await startGitHub(t);
  const registry = world(t, { tide: { '1.0': {} } });
  github.add('acme/tide', registry.repositories.tide);
  registry.packages.tide.repository.url = `${github.url}/acme/tide`;
  const server = await serve(t, { '/index.json': registry.indexText() });
  const app = registry.project('app', { sources: [`index:${server.url}`] });
  await app.install(['tide']);
  server.routes['/index.json'] = answer(404);
  const copy = app.clone('copy');
  await copy.install([], { frozen: true });
  t.is(copy.read('packages/tide/version'), '1.0');
});

test('an organization with no index is crawled, and its token goes nowhere else', async (t) => {
  const [github, elsewhere] = [await startGitHub(t), await startGitHub(t)];
  const tide = Repository.of({ 'v1.0': needing({ moon: '^1' }) });
  github.add('acme/lib-tide', tide, { visibility: 'private' });
  github.add('acme/lib-moon', Repository.of({ 'v1.0': needing({}, { name: 'moon' }) }));
  elsewhere.add('other/sun', new Repository(), { visibility: 'private' });
  const { apiUrl, token } = github;
  const app = world(t).project('app', { sources: ['github-org:lib-:acme'], apiUrl, token });
  await app.install(['tide']);
  t.deepEqual(await app.versions(), { moon: '1.0', tide: '1.0' });
  await t.throwsAsync(app.install([`${elsewhere.url}/other/sun`]), { message: /could not get/ });
  t.deepEqual(
    [...new Set(elsewhere.requests.map(({ headers }) => headers.authorization))],
    [undefined],
  );
  t.false(JSON.stringify(app.state()).includes(token));
  github.requests.length = 0;
  t.deepEqual(names(await app.clientWith({ offline: true }).search()), ['moon', 'tide']);
  t.deepEqual(github.requests, []);
});

test('a crawled source keeps its first pin until refresh, and lets packages vanish', async (t) => {
  const registry = world(t, { tide: { '1.0': {} } });
  const app = registry.project('app', { sources: ['dir::../repos'] });
  await app.search();
  registry.release('tide', '1.0', { files: { version: 'moved' } });
  registry.publish();
  await app.install(['tide']);
  t.is(app.read('packages/tide/version'), '1.0');
  t.regex(app.warnings.join(), /update --refresh/);
  await app.clientWith({ refresh: true }).update();
  t.is(app.read('packages/tide/version'), 'moved');
  t.regex(app.warnings.join(), /tide 1.0 now has another pin/);
  rmSync(join(registry.root, 'repos/tide'), { recursive: true });
  t.deepEqual(await app.search(), []);
});

test("a manifest's URL is fetched only once it is trusted", async (t) => {
  const host = await startGitHub(t);
  host.add('other/moon', Repository.of({ 'v1.0': { version: '1.0' }, 'v2.0': { version: '2.0' } }));
  const url = `${host.url}/other/moon`;
  const app = world(t, { tide: { '1.0': { needs: { moon: { range: '<2', url } } } } }).project();
  await app.install(['tide']);
  t.deepEqual(host.requests, []);
  t.true(app.warnings.join().includes(`needs moon (${url})`));

  const settings = JSON.parse(app.read('tagshelf.json'));
  app.write({ 'tagshelf.json': JSON.stringify({ ...settings, trust: [`${host.url}/other/`] }) });
  await app.install();
  t.is(app.read('packages/moon/version'), '1.0');

  const copy = app.clone('copy');
  copy.write({ 'tagshelf.json': JSON.stringify(settings) });
  host.requests.length = 0;
  await t.throwsAsync(copy.install(), { message: /which no source lists/ });
  t.deepEqual(host.requests, []);
});

test('an index cannot make git use another transport', async (t) => {
  const registry = world(t, { tide: { '1.0': {} } });
  for (const url of ['ext::true', '--upload-pack=true', 'fd::0']) {
    registry.packages.tide.repository.url = url;
    registry.publish();
    await t.throwsAsync(registry.project().install(['tide']), {
      message: /not an http: or https:/,
    });
  }
});

test('a git URL gives its highest fitting release, or its default branch', async (t) => {
  const files = needing({ moon: '^9' });
  const outside = world(t, { sun: { '1.0': {}, '2.0': { files } } });
  outside.repositories.draft = new Repository();
  const head = outside.repositories.draft.commit({ a: '' });
  outside.publish();
  const app = world(t, { moon: { '1.0': {} } }).project();
  await app.install([outside.urlOf('sun'), outside.urlOf('draft')]);
  t.deepEqual(await app.versions(), { draft: `HEAD (${head.slice(0, 7)})`, sun: '1.0' });
  const copy = app.clone('copy');
  await copy.install([], { frozen: true });
  t.deepEqual(copy.state(), app.state());
});

test('an archive is held to its files, not to its bytes', async (t) => {
  const files = { version: '1.0', ...needing({ moon: '*' }) };
  const server = await serve(t, { '/tide-1.0.tar.gz': tarball(files) });
  const app = world(t, { moon: { '1.0': {} } }).project();
  await app.install([`${server.url}/tide-1.0.tar.gz`]);
  t.deepEqual(await app.versions(), { moon: '1.0', tide: '1.0' });
  server.routes['/tide-1.0.tar.gz'] = tarball(files, { level: 0, top: 'other' });
  await t.notThrowsAsync(app.clone('same').install([], { frozen: true }));
  server.routes['/tide-1.0.tar.gz'] = tarball({ ...files, version: 'changed' });
  await t.throwsAsync(app.clone('changed').install(), { message: /archive has changed/ });

  const listed = world(t).project('app', { sources: [`archive:${server.url}/tide-1.0.tar.gz`] });
  await listed.install(['tide']);
  t.is(listed.read('packages/tide/version'), 'changed');
});

test('an index on loopback may name this machine, and its lock outlives it', async (t) => {
  const github = await startGitHub(t);
  const registry = world(t, { tide: { '1.0': {} }, moon: { '1.0': {} } });
  github.add('acme/tide', registry.repositories.tide);
  registry.packages.tide.repository.url = `${github.url}/acme/tide`.replace(
    '127.0.0.1',
    'localhost',
  );
  const server = await serve(t, { '/index.json': registry.indexText() });
  const app = registry.project('app', { sources: [`index:${server.url}`] });
  await app.install(['tide', 'moon']);
  server.routes['/index.json'] = answer(404);
  const copy = app.clone('copy');
  await copy.install([], { frozen: true });
  t.deepEqual(await copy.versions(), { moon: '1.0', tide: '1.0' });
});

test('a password follows a renamed repository, but never to another host', async (t) => {
  const github = await startGitHub(t);
  const registry = world(t);
  github.add('acme/tide', Repository.of({ 'v1.0': { version: '1.0' } }), { visibility: 'private' });
  const movedTo = (base) => (request, response) =>
    answer(301, { location: request.url.replace('/old', `${base}/acme/tide`) })(request, response);
  const server = await serve(t, { '*': movedTo(github.url) });
  const withPassword = (url) => url.replace('//', `//x-access-token:${github.token}@`);
  await t.throwsAsync(registry.project().install([`tide@${withPassword(server.url)}/old`]));
  t.deepEqual(
    [...new Set(github.requests.map(({ headers }) => headers.authorization))],
    [undefined],
  );

  server.routes['/old/info/refs'] = movedTo('');
  server.routes['*'] = (request, response) => {
    const onward = httpRequest(github.url + request.url, {
      method: request.method,
      headers: request.headers,
    });
    request
      .pipe(onward)
      .on('response', (reply) => reply.pipe(response.writeHead(reply.statusCode, reply.headers)));
  };
  const app = registry.project();
  await app.install([`tide@${withPassword(server.url)}/old`]);
  t.is(app.read('packages/tide/version'), '1.0');
});

test('a source that is probably a typo gets a warning', async (t) => {
  const server = await serve(t);
  const app = world(t).project('app', { sources: undefined });
  await t.throwsAsync(app.update(), { message: /tagshelf source add/ });
  await app.addSource(`${server.url}/`);
  await app.search();
  for (const source of ['index:nowhere', 'index:..', `${server.url}/a.git`, `${server.url}/acme/a`])
    await app.addSource(source);
  t.is(app.warnings.length, 3);
  t.regex(app.warnings[0], /a bare URL means a git repository/);
  t.regex(app.warnings[1], /has no packages.*write index:http/);
  t.regex(app.warnings[2], /nothing at .*nowhere/);
});
