import { once } from 'node:events';
import { mkdirSync, readFileSync } from 'node:fs';
import { createServer, get } from 'node:http';
import { join } from 'node:path';
import { fromHtml } from 'hast-util-from-html';
import { toString } from 'hast-util-to-string';
import { visit } from 'unist-util-visit';
import { serveSite } from '../../../dist/site/serve.js';
import { run } from '../../support/command.js';
import { writeFiles } from '../../support/folders.js';

/**
 * Serves sites under sub-paths, as Pages does, through `tagshelf serve`. It is also the tools' HTTP
 * proxy, and refuses and records whatever they would ask of another host.
 */
export async function startHost() {
  const sites = new Map();
  const outside = [];
  const server = createServer((request, response) => {
    if (!request.url.startsWith('/')) outside.push(request.url);
    const [, name, path] = /^\/([^/]+)\/(.*)/.exec(request.url) ?? [];
    if (!sites.has(name)) return void response.writeHead(404).end();
    get(sites.get(name).url + path, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    ).on('error', () => response.destroy());
  });
  server.on('connect', ({ url }, socket) => outside.push(url) && socket.destroy());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  return {
    origin,
    outside,
    async mount(name, out) {
      await sites.get(name)?.close();
      sites.set(name, await serveSite({ out, port: 0 }));
    },
    async close() {
      await Promise.all([...sites.values()].map((site) => site.close()));
      server.close().closeAllConnections();
    },
  };
}

/** What can be copied from the Install part of a package's page, in order. */
export function installLinesOf(out, name) {
  const page = fromHtml(readFileSync(join(out, 'packages', name, 'index.html'), 'utf8'));
  const lines = [];
  visit(page, 'element', (section) => {
    if (!section.properties.className?.includes('install')) return;
    visit(section, { tagName: 'code' }, (code) => void lines.push(toString(code)));
  });
  return lines;
}

/**
 * A shell in a project's folder, for a user with a new home. `tool.settings` gives the files and
 * variables that put `publicUrl` in place of the tool's public registry.
 */
export function openShell(tool, { home, project, host, publicUrl }) {
  const { files = {}, env } = tool.settings(home, publicUrl);
  for (const folder of [home, project]) mkdirSync(folder, { recursive: true });
  writeFiles(home, files);
  const proxies = ['http_proxy', 'https_proxy', 'HTTP_PROXY', 'HTTPS_PROXY'];
  const variables = {
    HOME: home,
    ...Object.fromEntries(proxies.map((name) => [name, host.origin])),
    no_proxy: '127.0.0.1',
    NO_PROXY: '127.0.0.1',
    GIT_ALLOW_PROTOCOL: 'file',
    ...env,
  };
  return async (...lines) => {
    const script = [tool.prelude ?? '', 'exec 2>&1', ...lines.flat()].join('\n');
    const { code, stdout, stderr } = await run('bash', ['-ec', script], {
      cwd: project,
      env: variables,
    });
    if (code !== 0) throw new Error(`${script}\nexited with ${code}:\n${stdout}${stderr}`);
    return stdout;
  };
}
