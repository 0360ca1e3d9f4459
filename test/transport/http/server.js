import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';

/**
 * A server on loopback. `routes` maps a path to a body, which is served with an ETag, or to a
 * handler. `log` has the path, headers and status of each request.
 */
export async function serve(t, routes = {}) {
  const log = [];
  const server = createServer((request, response) => {
    const path = request.url.replace(/\?.*/, '');
    log.push({
      path,
      headers: request.headers,
      get status() {
        return response.statusCode;
      },
    });
    const route = routes[path] ?? routes['*'] ?? answer(404);
    if (typeof route === 'function') return route(request, response);
    const etag = `"${createHash('sha1').update(route).digest('hex')}"`;
    if (request.headers['if-none-match'] === etag) response.writeHead(304).end();
    else response.writeHead(200, { etag }).end(route);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close().closeAllConnections());
  const { port } = server.address();
  return { url: `http://127.0.0.1:${port}`, port, routes, log };
}

export const answer = (status, headers) => (_, response) =>
  response.writeHead(status, headers).end();

export const redirect = (location) => answer(301, { location });
