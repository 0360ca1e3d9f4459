import test from 'ava';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createClient } from '../../dist/client/index.js';
import { cachedPackage } from '../../dist/client/store/store.js';
import { storedPath } from '../../dist/registry/mirror.js';
import { startMirror } from '../crawler/mirror/mirrored.js';
import { tagshelf } from '../support/command.js';
import { filesOf } from '../support/registry.js';
import { link, Repository } from '../support/repository.js';
import { answer, serve } from '../transport/http/server.js';

/** A mirrored registry whose data folder is served under /shelf/, and a project that uses it. */
async function world(t, repository) {
  const registry = await startMirror(t);
  const { git } = registry.github.add('acme/lib-tide', repository);
  await registry.crawl();
  const { url } = await serve(t, {
    '*'(request, response) {
      try {
        response.end(readFileSync(join(registry.data, request.url.replace('/shelf/', ''))));
      } catch {
        answer(404)(request, response);
      }
    },
  });
  const [project, cache] = [registry.root, join(registry.root, 'cache')];
  const warnings = [];
  const onProgress = ({ kind, message }) => kind === 'warning' && warnings.push(message);
  writeFileSync(
    join(project, 'tagshelf.json'),
    JSON.stringify({ sources: [`index:${url}/shelf/`] }),
  );
  const client = createClient({ project, cache, apiUrl: registry.github.apiUrl, onProgress });
  registry.github.requests.length = 0;
  return {
    ...registry,
    ...{ git, client, cache, warnings },
    fetches: () => registry.github.requests.filter(({ isFetch }) => isFetch).length,
    read: (path) => readFileSync(join(project, 'packages', path), 'utf8'),
    forget() {
      for (const name of ['cache', 'packages']) rmSync(join(project, name), { recursive: true });
    },
  };
}

const tide = () =>
  Repository.of({ 'v1.0.0': filesOf('tide', '1.0.0'), 'v2.0.0': filesOf('tide', '2.0.0') });

test('a package installs with no git, also from a lock after its repository is deleted', async (t) => {
  const { github, crawl, forget, read, root, cache } = await world(t, tide());
  const env = { PATH: '', XDG_CACHE_HOME: cache, HOME: root };
  const install = (spec) =>
    tagshelf(['install', spec, '--api-url', github.apiUrl], { cwd: root, env });
  t.like(await install('tide@1.0.0'), { code: 0 });
  t.deepEqual(github.requests, []);
  github.remove('acme/lib-tide');
  await crawl({ allowRemovals: true });
  forget();
  const { code, stderr } = await install('--frozen');
  t.is(code, 0, stderr);
  t.is(read('tide/README.md'), '# tide 1.0.0\n');
});

for (const [state, spoil, warning] of [
  ['holds other files', (path, other) => writeFileSync(path, other), /other files than are pinned/],
  ['is damaged', (path, other) => writeFileSync(path, other.subarray(0, 99)), /archive is/],
  ['is absent', (path) => rmSync(path), /no such file/],
]) {
  test(`when the mirror's archive ${state}, the repository is used`, async (t) => {
    const { client, data, release, bytesOf, fetches, read, warnings } = await world(t, tide());
    const [wanted, other] = ['2.0.0', '1.0.0'].map((one) => release('tide', one).mirror.source);
    spoil(join(data, storedPath(wanted)), bytesOf(other));
    await client.install(['tide']);
    t.deepEqual([read('tide/README.md'), fetches()], ['# tide 2.0.0\n', 1]);
    t.regex(warnings.join(), warning);
  });
}

test("a mirror's word on which files a commit has is not cached as git's", async (t) => {
  const { client, cache, release } = await world(t, tide());
  await client.install(['tide']);
  const { commit, tree } = release('tide', '2.0.0');
  t.truthy(await cachedPackage({ cache }, { commit, tree }));
  t.is(await cachedPackage({ cache }, { commit, tree: null }), null);
});

test('a lock from before an accepted moved tag gets its own files', async (t) => {
  const registry = await world(t, tide());
  await registry.client.install(['tide']);
  registry.git.release('v2.0.0', { ...filesOf('tide', '2.0.0'), 'README.md': 'moved' });
  await registry.crawl();
  await registry.accept('tide');
  await registry.crawl();
  registry.github.remove('acme/lib-tide');
  registry.forget();
  await registry.client.install([], { frozen: true });
  t.is(registry.read('tide/README.md'), '# tide 2.0.0\n');
});

test('members share one fetch, and each installs from an archive of its own folder', async (t) => {
  const repository = new Repository();
  repository.commit({
    'package.json': JSON.stringify({ private: true, workspaces: ['packages/*'] }),
    LICENSE: 'MIT',
    'packages/moon/package.json': JSON.stringify({ name: '@sea/moon', version: '1.0.0' }),
    'packages/moon/LICENSE': link('../../LICENSE'),
    'packages/star/package.json': JSON.stringify({ name: '@sea/star', version: '1.0.0' }),
  });
  for (const name of ['moon', 'star']) repository.tag(`@sea/${name}@1.0.0`);
  const registry = await world(t, repository);
  await registry.client.install(['@sea/moon', '@sea/star']);
  t.deepEqual([registry.read('sea-moon/LICENSE'), registry.fetches()], ['MIT', 0]);
  t.deepEqual(registry.warnings, []);
  rmSync(join(registry.data, 'mirror'), { recursive: true });
  t.like(await registry.cost(), { fetches: 1, changed: false });
});
