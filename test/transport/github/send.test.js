import test from 'ava';
import { gzipSync } from 'node:zlib';
import { createSender } from '../../../dist/transport/github/send.js';
import { redirect, serve } from '../http/server.js';

const send = createSender({
  token: 'sesame',
  timeoutMs: 60_000,
  signal: new AbortController().signal,
});

const echo = ({ headers, socket }, response) => {
  const seen = { login: headers.authorization ?? null, port: socket.remotePort };
  response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(JSON.stringify(seen)));
};

test('the token follows a redirect only within its origin', async (t) => {
  const other = await serve(t, { '/': echo });
  const api = await serve(t, {
    '/new': echo,
    '/old': redirect('/new'),
    '/away': redirect(other.url),
  });
  t.is((await send({ url: `${api.url}/old` })).body.login, 'Bearer sesame');
  t.is((await send({ url: `${api.url}/away` })).body.login, null);
});

test('requests in a row share a connection', async (t) => {
  const { url } = await serve(t, { '/': echo });
  const [first, second] = [await send({ url }), await send({ url, query: '{}' })];
  t.true(first.body.port > 0);
  t.is(second.body.port, first.body.port);
});

test('an answer that is cut short is a failure, not an empty one', async (t) => {
  const cutShort = (_, response) =>
    response.writeHead(200, { 'content-length': 9 }).write('{}', () => response.destroy());
  const { url } = await serve(t, { '/': cutShort });
  t.regex(
    (await send({ url })).failure,
    /^the connection to 127\.0\.0\.1:\d+ failed \(ECONNRESET\)$/,
  );
});
