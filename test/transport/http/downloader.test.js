import { gzipSync } from 'node:zlib';
import test from 'ava';
import { Unavailable } from '../../../dist/registry/outcome.js';
import { confineGit, withConfinedGit } from '../../../dist/transport/git/confine.js';
import { runGit } from '../../../dist/transport/git/run-git.js';
import { Downloader } from '../../../dist/transport/http/downloader.js';
import { tempFolder } from '../../support/folders.js';
import { Repository } from '../../support/repository.js';
import { answer, redirect, serve } from './server.js';

// Every name leads to the test's own server, and none is looked up.
const resolve = async () => [{ address: '127.0.0.1', family: 4 }];
const web = (options) => new Downloader({ timeoutMs: 30_000, resolve, ...options });
const small = { maxBytes: 1000 };

test('downloads, revalidates, and tells a 404 from a failure', async (t) => {
  const { url } = await serve(t, { '/a': 'one', '/closed': answer(403), '/odd': answer(304) });
  const { value, validators } = await web().bytes(`${url}/a`, small);
  t.is(value.toString(), 'one');
  t.is((await web().bytes(`${url}/a`, { ...small, validators })).kind, 'unchanged');
  t.is((await web().bytes(`${url}/b`, small)).kind, 'absent');
  for (const path of ['/closed', '/odd']) {
    await t.throwsAsync(web().bytes(url + path, small), { instanceOf: Unavailable });
  }
});

test('retries a server error and a body cut short, but only twice', async (t) => {
  const cut = (_, response) =>
    response.writeHead(200, { 'content-length': 9 }).write('half', () => response.destroy());
  const turns = [answer(503), cut, (_, response) => response.end('whole')];
  const { url, log } = await serve(t, { '/a': (...args) => turns.shift()(...args), '/b': cut });
  t.is((await web().bytes(`${url}/a`, small)).value.toString(), 'whole');
  await t.throwsAsync(web().bytes(`${url}/b`, small), { instanceOf: Unavailable });
  t.is(log.length, 6);
});

test('gives up on silence, a stall, a trickle and endless redirects', async (t) => {
  const { url } = await serve(t, {
    '/silent': () => {},
    '/stall': (_, response) => response.write('x'),
    '/trickle': (_, response) => {
      const timer = setInterval(() => response.write('x'), 20);
      response.on('close', () => clearInterval(timer));
    },
    '/loop': redirect('/loop'),
  });
  for (const path of ['/silent', '/stall', '/trickle']) {
    const download = web({ timeoutMs: 200 }).bytes(url + path, small);
    await t.throwsAsync(download, { instanceOf: Unavailable, message: /no answer|too slowly/ });
  }
  await t.throwsAsync(web().bytes(`${url}/loop`, small), { message: /redirected more than/ });
});

test('a host that never answers is soon left alone', async (t) => {
  const { url } = await serve(t, { '*': () => {} });
  let requests = 0;
  const impatient = web({ timeoutMs: 20, onRequest: () => requests++ });
  for (let n = 0; n < 20; n++) {
    await t.throwsAsync(impatient.bytes(`${url}/${n}`, small), { instanceOf: Unavailable });
  }
  t.is(requests, 6);
});

test('an interruption is not a failure of the host', async (t) => {
  const stop = new AbortController();
  const { url } = await serve(t, { '/a': () => stop.abort(new Error('stopped')) });
  await t.throwsAsync(web({ signal: stop.signal }).bytes(`${url}/a`, small), {
    message: 'stopped',
  });
});

test('the size cap holds with no stated length, and after decoding', async (t) => {
  const zipped = (text) => (_, response) =>
    response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(text));
  const large = 'x'.repeat(2000);
  const { url } = await serve(t, { '/a': large, '/b': zipped(large), '/c': zipped('fine') });
  t.is((await web().bytes(`${url}/a`, small)).kind, 'refused');
  t.is((await web().bytes(`${url}/b`, small)).kind, 'refused');
  t.is((await web().bytes(`${url}/c`, small)).value.toString(), 'fine');
});

test('credentials follow redirects within their origin only, and are in no message', async (t) => {
  const other = await serve(t, { '/c': answer(403) });
  const home = await serve(t, { '/b': redirect(`${other.url}/c`) });
  home.routes['/a'] = redirect(`${home.url}/b`);
  const error = await t.throwsAsync(
    web().bytes(`${home.url.replace('//', '//me:p%40ss@')}/a`, small),
  );
  t.notRegex(error.message, /me:|ss@/);
  const sent = [...home.log, ...other.log].map(({ headers }) => headers.authorization);
  t.deepEqual(sent, [`Basic ${btoa('me:p@ss')}`, `Basic ${btoa('me:p@ss')}`, undefined]);
});

test("a stranger's URL is held to the rule after DNS and after redirects", async (t) => {
  const { port, routes, log } = await serve(t, { '/ok': 'fine', '/file': redirect('file:///x') });
  const [home, inner] = [`http://lists.test:${port}`, `http://inner.test:${port}`];
  routes['/away'] = redirect(`${inner}/secret`);
  const get = (url) => web().bytes(url, { ...small, listedBy: `${home}/list` });
  t.is((await get(`${home}/ok`)).kind, 'found');
  t.regex((await get(`${inner}/secret`)).reason, /^leads to a loopback/);
  t.regex((await get(`${home}/away`)).reason, /^redirects to one that leads/);
  t.regex((await get(`${home}/file`)).reason, /not an http/);
  t.false(log.some(({ path }) => path === '/secret'));
});

test('confined git follows a rename, but no redirect that the rule refuses', async (t) => {
  const id = 'a'.repeat(40);
  const { port, routes, log } = await serve(t, { '/new/info/refs': `${id}\trefs/tags/v1\n` });
  const [home, refs] = [`http://lists.localhost:${port}`, 'info/refs?service=git-upload-pack'];
  routes['/old/info/refs'] = redirect(`${home}/new/${refs}`);
  routes['/away/info/refs'] = redirect(`http://127.0.0.1:${port}/secret/${refs}`);
  const list = (url) =>
    withConfinedGit(web(), url, home, (settings) => runGit(['ls-remote', url], { settings }));
  t.regex((await list(`${home}/old`)).value.toString(), /refs\/tags\/v1/);
  t.is((await list(`${home}/away`)).kind, 'refused');
  t.is((await list(`http://inner.test:${port}/secret`)).kind, 'refused');
  t.false(log.some(({ path }) => path.startsWith('/secret')));

  const { value: settings } = await confineGit(web(), `${home}/new`, home);
  t.true(settings.includes(`http.curloptResolve=lists.localhost:${port}:127.0.0.1`));
  const local = Repository.of({ v1: {} }).writeTo(tempFolder(t));
  await t.throwsAsync(runGit(['ls-remote', local], { settings }), { message: /not allowed/ });
});
