import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import test from 'ava';
import { proxyFor } from '../../../dist/transport/http/proxy.js';
import { confineGit, Downloader, listRefs } from '../../../dist/transport/index.js';
import { tempFolder } from '../../support/folders.js';
import { testWith } from '../../support/programs.js';
import { SOURCE, startRegistry } from '../../support/registry.js';
import { useEnvironment } from '../environment.js';
import { redirect, serve } from './server.js';

/** A proxy that wants a login, and takes every request to `port` on loopback, whatever it names. */
async function startProxy(t, port) {
  const log = [];
  const admit = ({ method, url, headers }) => {
    const isKnown = headers['proxy-authorization'] === `Basic ${btoa('ada:p@ss')}`;
    return isKnown && log.push(`${method} ${url}`);
  };
  const challenge = 'proxy-authenticate: Basic realm="proxy"';
  const server = createServer((incoming, outgoing) => {
    if (!admit(incoming)) return outgoing.writeHead(407, challenge.split(': ')).end();
    const { method, headers, url } = incoming;
    const path = url.replace(/^http:\/\/[^/]+/, '');
    const forward = (answer) => answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers));
    incoming.pipe(request({ host: '127.0.0.1', port, method, headers, path }, forward));
  });
  server.on('connect', (incoming, client) => {
    client.on('error', () => undefined);
    if (!admit(incoming)) return client.end(`HTTP/1.1 407 Login\r\n${challenge}\r\n\r\n`);
    client.write('HTTP/1.1 200 OK\r\n\r\n');
    pipeline(client, connect(port, '127.0.0.1'), client, () => undefined);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close().closeAllConnections());
  return { url: `http://ada:p%40ss@127.0.0.1:${server.address().port}`, log };
}

const portOf = ({ url }) => Number(new URL(url).port);

test.serial('the environment names the proxy, and the hosts that need none', (t) => {
  for (const [variables, url, expected] of [
    [{ HTTPS_PROXY: 'http://p:1' }, 'https://a.test', 'http://p:1/'],
    [{ HTTPS_PROXY: 'http://p:1' }, 'http://a.test', undefined],
    [{ HTTP_PROXY: 'p:1' }, 'http://a.test', 'http://p:1/'],
    [{ HTTP_PROXY: 'p:1', http_proxy: 'q:2' }, 'http://a.test', 'http://q:2/'],
    ...[
      ['*', 'a.test', true],
      ['x.test, A.test', 'b.a.test', true],
      ['.a.test', 'a.test', true],
      ['*.a.test', 'b.a.test', true],
      ['a.test', 'ba.test', false],
      ['a.test:80', 'a.test', true],
      ['a.test:81', 'a.test', false],
      ['::1', '[::1]:81', true],
      ['10.0.0.0/8', '10.1.2.3', true],
      ['10.0.0.0/8,10.0.0.0/99,x/y', '11.1.2.3', false],
    ].map(([NO_PROXY, host, isExempt]) => [
      { HTTP_PROXY: 'p:1', NO_PROXY },
      `http://${host}`,
      isExempt ? undefined : 'http://p:1/',
    ]),
  ]) {
    useEnvironment(t, variables);
    t.is(proxyFor(new URL(url))?.href, expected, JSON.stringify([variables, url]));
  }
  useEnvironment(t, { HTTP_PROXY: 'http://ada:secret@p:port' });
  t.throws(() => proxyFor(new URL('http://a.test')), {
    message: /^HTTP_PROXY is not a URL\. [^@]*$/,
  });
});

test.serial('GraphQL, REST with its redirects, and git all go through HTTP_PROXY', async (t) => {
  const { github, crawl, add, data } = await startRegistry(t);
  add('tide', '1.0');
  const proxy = await startProxy(t, portOf(github));
  useEnvironment(t, { HTTP_PROXY: proxy.url });
  t.true((await crawl()).complete);
  github.rename('acme/lib-tide', 'acme/other');
  t.true((await crawl({ token: undefined, sources: [`${github.url}/acme/lib-tide`] })).complete);
  t.true(github.requests.some(({ status }) => status === 301));
  const anonymous = { data: `${data}-2`, token: undefined, sources: ['github-org::acme'] };
  t.is((await crawl(anonymous)).index.packages[0].latest, '1.0');
  t.deepEqual(
    new Set(github.requests.map(({ kind }) => kind)),
    new Set(['graphql', 'rest', 'git']),
  );
  t.is(proxy.log.length, github.requests.length);

  useEnvironment(t, { HTTP_PROXY: proxy.url, NO_PROXY: '127.0.0.1' });
  proxy.log.length = 0;
  t.like([await crawl(anonymous), proxy.log.length], [{ complete: true }, 0]);

  useEnvironment(t, { HTTP_PROXY: proxy.url.replace('ada', 'eve') });
  t.regex((await crawl({ maxWaitSeconds: 0 })).unread[0].reason, /proxy answered 407/);
});

testWith('openssl').serial('HTTPS is tunnelled, and its certificate still checked', async (t) => {
  const [key, cert] = ['key', 'cert'].map((name) => join(tempFolder(t), name));
  const make = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test';
  const names = ['-addext', 'subjectAltName=IP:127.0.0.1', '-keyout', key, '-out', cert];
  execFileSync('openssl', [...make.split(' '), ...names], { stdio: 'ignore' });
  const tls = { key: readFileSync(key), cert: readFileSync(cert) };
  const { github, command, add, pkg } = await startRegistry(t, { tls });
  add('tide', '1.0');
  const proxy = await startProxy(t, portOf(github));
  const env = { HTTPS_PROXY: proxy.url, GITHUB_TOKEN: github.token };
  t.regex((await command([SOURCE, '--max-wait', '0'], env)).stderr, /SELF_SIGNED/);
  proxy.log.length = 0;
  const archive = `archive:${github.url}/acme/lib-tide/archive/v1.0.tar.gz`;
  t.like(await command([SOURCE, archive], { ...env, NODE_EXTRA_CA_CERTS: cert }), { code: 0 });
  t.is(pkg('tide').latest, '1.0');
  t.deepEqual(
    proxy.log,
    github.requests.map(() => `CONNECT 127.0.0.1:${portOf(github)}`),
  );
});

test.serial(
  'a proxy is given the checked address of an untrusted URL, never its name',
  async (t) => {
    const server = await serve(t, {
      '/file': 'fine',
      '/away': redirect('http://inner.test/secret'),
      '/tide/info/refs': `${'a'.repeat(40)}\trefs/tags/v1\n`,
    });
    const proxy = await startProxy(t, server.port);
    useEnvironment(t, { HTTP_PROXY: proxy.url });
    // A list on this machine may name loopback, which so stands for an allowed address.
    const addresses = { 'files.localhost': '127.0.0.1', 'inner.test': '10.0.0.1' };
    const resolve = async (host) => [{ address: addresses[host], family: 4 }];
    const web = new Downloader({ timeoutMs: 30_000, resolve });
    const [origin, listedBy] = [`http://files.localhost:${server.port}`, '/srv/list'];
    const get = (url, more) => web.bytes(url, { maxBytes: 100, ...more });

    t.is((await get(`${origin}/file`, { listedBy })).value.toString(), 'fine');
    t.is((await get(`${origin}/away`, { listedBy })).kind, 'refused');
    const { value: settings } = await confineGit(web, `${origin}/tide`, listedBy);
    t.is((await listRefs(`${origin}/tide`, { cwd: tempFolder(t), settings })).tags.size, 1);
    t.deepEqual([...new Set(proxy.log)], [`CONNECT 127.0.0.1:${server.port}`]);
    t.true(proxy.log.length >= 3);
    t.true(server.log.every(({ headers }) => `http://${headers.host}` === origin));

    await get(`${origin}/file`);
    t.is(proxy.log.at(-1), `GET ${origin}/file`);
  },
);
