import { createReadStream } from 'node:fs';
import { readFile, realpath, stat } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { codeOf, TagshelfError } from '../registry/errors.js';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.xml': 'application/xml',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.jpg': 'image/jpeg',
  '.jpeg': 'image/jpeg',
  '.gif': 'image/gif',
  '.webp': 'image/webp',
  '.avif': 'image/avif',
  '.ico': 'image/x-icon',
  '.pdf': 'application/pdf',
  '.mp4': 'video/mp4',
  '.woff2': 'font/woff2',
  '.gz': 'application/gzip',
  '.tgz': 'application/gzip',
  '.zip': 'application/zip',
};

/** Null for whatever is absent, hidden or outside the folder. */
async function find(folder: string, encodedPath: string) {
  try {
    const path = decodeURIComponent(encodedPath);
    if (/[/\\]\.(?!well-known\/)/.test(path)) return null;
    const [root, file] = await Promise.all([realpath(folder), realpath(join(folder, path))]);
    return (file + sep).startsWith(root + sep) ? { file, stats: await stat(file) } : null;
  } catch {
    return null;
  }
}

const RELOAD_PATH = '/.tagshelf/reload.js';

/**
 * Reloads open pages after a build. Each page knows which build it came from, so none is missed.
 */
function createReloader() {
  let build = Date.now();
  const waiting = new Set<ServerResponse>();
  const headers = { 'content-type': TYPES['.js'], 'cache-control': 'no-store' };
  return {
    inject: (html: string) =>
      html.replace('</head>', `<script defer src="${RELOAD_PATH}?${build}"></script></head>`),
    respond(search: string, response: ServerResponse): void {
      const events = `new EventSource('${RELOAD_PATH}?events').onmessage = ({ data }) => data === '${Number(search.slice(1))}' || location.reload();`;
      if (search !== '?events') return void response.writeHead(200, headers).end(events);
      response
        .writeHead(200, { ...headers, 'content-type': 'text/event-stream' })
        .write(`data: ${build}\n\n`);
      waiting.add(response.once('close', () => waiting.delete(response)));
    },
    reload(): void {
      build++;
      for (const response of waiting) response.write(`data: ${build}\n\n`);
    },
  };
}

type Reloader = ReturnType<typeof createReloader>;

async function respond(
  folder: string,
  request: IncomingMessage,
  response: ServerResponse,
  reloader?: Reloader,
) {
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    return void response.writeHead(405, { allow: 'GET, HEAD' }).end();
  }
  const { pathname, search } = new URL(`http://localhost${request.url ?? '/'}`);
  if (reloader && pathname === RELOAD_PATH) {
    reloader.respond(search, response);
    return;
  }
  const found = await find(folder, pathname.replace(/\/$/, '/index.html'));
  if (found?.stats.isDirectory()) {
    const location = `./${pathname.split('/').at(-1) ?? ''}/${search}`;
    return void response.writeHead(301, { location }).end();
  }
  const shown = found ?? (await find(folder, '/404.html'));
  if (!shown) return void response.writeHead(404).end('Not found');
  const html =
    reloader &&
    found?.file.endsWith('.html') &&
    reloader.inject(await readFile(found.file, 'utf8'));
  response.writeHead(found ? 200 : 404, {
    'content-type': TYPES[extname(shown.file)] ?? 'text/plain; charset=utf-8',
    'content-length': html ? Buffer.byteLength(html) : shown.stats.size,
    'cache-control': 'no-cache',
    'x-content-type-options': 'nosniff',
  });
  if (html) response.end(html);
  else await pipeline(createReadStream(shown.file), response);
}

export interface ServeOptions {
  /** The folder that `buildSite` wrote. */
  out: string;
  /** 0 takes any free port. */
  port: number;
}

export interface SiteServer {
  url: string;
  close(): Promise<void>;
}

/** Serves a built site on loopback, as a static host would. */
export function serveSite(options: ServeOptions): Promise<SiteServer> {
  return listen(options);
}

/** The same, with pages that reload when told to. The files on disk stay as they are. */
export async function serveWithReload(options: ServeOptions) {
  const reloader = createReloader();
  return { ...(await listen(options, reloader)), reload: () => reloader.reload() };
}

async function listen({ out, port }: ServeOptions, reloader?: Reloader): Promise<SiteServer> {
  if (!(await find(out, '/index.html'))) {
    throw new TagshelfError(`${out} holds no site. Run "tagshelf build" first.`);
  }
  const server = createServer((request, response) => {
    respond(out, request, response, reloader).catch(() => response.destroy());
  });
  await new Promise<void>((resolve, reject) => {
    server.once('error', reject).listen(port, '127.0.0.1', resolve);
  }).catch((error: unknown) => {
    const cause = codeOf(error) === 'EADDRINUSE' ? 'is in use' : 'cannot be opened';
    throw new TagshelfError(`port ${port} ${cause}. Choose another with --port.`, { cause: error });
  });
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve()).closeAllConnections();
      }),
  };
}
