import test from 'ava';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { repositoryOf, startRegistry } from '../support/registry.js';

async function serve(t, listener) {
  const server = createServer(listener);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** Publishes a repository as plain files, as a static host would. */
async function publish(root, repository) {
  const path = join(root, 'tide.git');
  await rm(path, { recursive: true, force: true });
  execFileSync('git', ['--git-dir', repository.writeTo(path), 'update-server-info']);
  return (request, response) =>
    readFile(join(root, request.url.split('?')[0])).then(
      (bytes) => response.end(bytes),
      () => response.writeHead(404).end(),
    );
}

test('a repository served as plain files is read, and a pin that it lost stays', async (t) => {
  const { root, crawl, pkg } = await startRegistry(t);
  const url = await serve(t, await publish(root, repositoryOf('tide', '1.0', '2.0')));
  const sources = [`${url}/tide.git`];
  await crawl({ sources });
  await publish(root, repositoryOf('tide', '1.0'));
  t.deepEqual((await crawl({ sources, refresh: true })).unread, []);
  t.like(pkg('tide').versions, [{ withdrawn: true, manifest: 'package.json' }, { version: '1.0' }]);
});

test("a URL's password goes to its own server, and not along a redirect", async (t) => {
  const { root, crawl, text } = await startRegistry(t);
  const files = await publish(root, repositoryOf('tide', '1.0'));
  const logins = [];
  const guarded = await serve(t, (request, response) => {
    logins.push(request.headers.authorization);
    if (request.headers.authorization === `Basic ${btoa('ada:se cret')}`) files(request, response);
    else response.writeHead(401, { 'www-authenticate': 'Basic realm="git"' }).end();
  });
  const redirecting = await serve(t, ({ url }, response) =>
    response.writeHead(301, { location: guarded + url }).end(),
  );
  const sourceAt = (origin) => [`${origin.replace('//', '//ada:se%20cret@')}/tide.git`];

  await t.throwsAsync(crawl({ sources: sourceAt(redirecting) }), {
    message: /could not be listed/,
  });
  t.deepEqual([...new Set(logins)], [undefined]);
  t.like((await crawl({ sources: sourceAt(guarded) })).index.packages, [{ latest: '1.0' }]);
  t.notRegex(text(), /cret/);
});

test('a server that gives out no commit by its id is asked for its history', async (t) => {
  const { root, command, pkg } = await startRegistry(t);
  const repository = repositoryOf('tide', '1.0', '2.0');
  const crawl = async () => {
    await writeFile(
      join(repository.writeTo(join(root, 'tide')), 'config'),
      '[core]\nbare = true\n',
    );
    const old = {
      GIT_CONFIG_COUNT: '1',
      GIT_CONFIG_KEY_0: 'protocol.version',
      GIT_CONFIG_VALUE_0: '0',
    };
    t.like(await command(['git:tide'], old), { code: 0 });
  };
  await crawl();
  repository.tag('v1.0');
  repository.deleteTag('v2.0');
  await crawl();
  t.like(pkg('tide'), { latest: '1.0', description: 'tide 1.0' });
});

test('a damaged repository in a folder is unknown, not missing', async (t) => {
  const { root, crawl } = await startRegistry(t);
  const options = { sources: ['dir::repos'], cwd: root };
  const path = repositoryOf('tide', '1.0').writeTo(join(root, 'repos/tide'));
  await crawl(options);
  await rm(join(path, 'HEAD'));
  t.like(await crawl(options), { complete: false, changed: false });
});
