import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { contentPath } from '../../../dist/registry/data-folder.js';
import { tempFolder } from '../../support/folders.js';
import { startGitHub } from '../../support/github/index.js';
import { Repository } from '../../support/repository.js';
import { answer, serve } from '../../transport/http/server.js';
import { pkgfile, registry } from './registry.js';

/** A crawled registry, published at /shelf/, with a moved tag, a deleted one and a lost package. */
async function upstream(t) {
  const github = await startGitHub(t);
  const files = (version) => ({
    ...pkgfile(version, '(dependencies moon) (description "Tides")'),
    'README.md': `# Tide ${version}`,
    'tide.scm': '(define (high) 1)',
  });
  const tide = Repository.of({ v1: files('1'), v2: files('2'), v3: files('3') });
  github.add('acme/tide', tide);
  for (const name of ['moon', 'gone'])
    github.add(`acme/${name}`, Repository.of({ v1: pkgfile('1') }));
  const shelf = registry(t, ['github-org::acme'], { apiUrl: github.apiUrl, token: github.token });
  await shelf.crawl();
  tide.deleteTag('v1');
  tide.release('v2', files('2.0'));
  github.remove('acme/gone');
  const { named, index } = await shelf.crawl();
  const server = await serve(t, {
    '/shelf/index.json': shelf.text(),
    '*': (request, response) => {
      const path = join(shelf.data, request.url.replace('/shelf/', ''));
      if (request.url.includes('/content/') && existsSync(path)) response.end(readFileSync(path));
      else response.writeHead(404).end();
    },
  });
  const publish = (change) => {
    const copy = structuredClone(index);
    change(
      copy,
      copy.packages.find(({ name }) => name === 'tide'),
    );
    server.routes['/shelf/index.json'] = JSON.stringify(copy);
  };
  return { ...server, data: shelf.data, tide: named.tide, publish };
}

const ALL = ['moon@1', 'tide@3', 'tide@2 moved', 'tide@1 withdrawn'];

test('pins, history and content carry over, from a folder, a site or the file', async (t) => {
  const { url, data, tide, log } = await upstream(t);
  const places = [
    data,
    join(data, 'index.json'),
    ...['', '/', '/index.json'].map((end) => `${url}/shelf${end}`),
  ];
  for (const place of places) {
    const shelf = registry(t, [`index:${place}`]);
    const { releases, named } = await shelf.crawl();
    t.deepEqual(releases, ALL, place);
    t.deepEqual(named.tide.versions, tide.versions);
    t.like(named.tide, { description: 'Tides', repository: tide.repository, readme: tide.readme });
    t.is(readFileSync(join(shelf.data, contentPath(tide.readme)), 'utf8'), '# Tide 3');
    t.true(existsSync(join(shelf.data, contentPath(tide.versions[0].interface))));
    log.length = 0;
    t.false((await shelf.crawl()).changed);
    t.deepEqual(
      log.map(({ status }) => status),
      place.startsWith('http') ? [304] : [],
    );
  }
});

test('it works when content files are absent, forbidden or not what their ids say', async (t) => {
  const { url, routes, tide } = await upstream(t);
  for (const route of [answer(404), answer(403), 'something else']) {
    routes['*'] = route;
    const shelf = registry(t, [`index:${url}/shelf/`]);
    const { releases, complete, named } = await shelf.crawl();
    t.deepEqual([releases, complete, named.tide.readme], [ALL, true, null]);
    t.false(existsSync(join(shelf.data, contentPath(tide.readme))));
    t.false((await shelf.crawl()).changed);
  }
});

test('a bad entry or a bad index loses nothing, and a changed pin is a move', async (t) => {
  const { url, routes, publish } = await upstream(t);
  const shelf = registry(t, [`index:${url}/shelf/`]);
  const { index } = await shelf.crawl();
  for (const change of [
    (_, tide) => (tide.repository.url = 'file:///srv/tide'),
    (_, tide) => (tide.versions[0].archive = '/srv/tide.tgz'),
    (_, tide) => (tide.versions[0].tree = 'x'),
    (_, tide) => (tide.readme = '../../index.json'),
    (_, tide) => tide.versions.push(tide.versions[0]),
  ]) {
    publish(change);
    const result = await shelf.crawl();
    t.deepEqual(result.index.packages, index.packages);
    t.true(result.complete && result.problems.includes('tide bad-entry'), String(change));
  }
  for (const route of [answer(404), '<html>', '{}', '{"formatVersion":2,"packages":[]}']) {
    routes['/shelf/index.json'] = route;
    t.like(await shelf.crawl(), { releases: ALL, complete: false });
  }
  publish((_, tide) => (tide.versions[0].commit = 'a'.repeat(40)));
  const { commit } = index.packages[1].versions[0];
  t.like((await shelf.crawl()).named.tide.versions[0], { commit, movedTo: 'a'.repeat(40) });
});

test('an index with only the required fields is enough', async (t) => {
  const pin = { commit: 'a'.repeat(40), tree: 'b'.repeat(40), date: '2025-01-01T00:00:00Z' };
  const release = { version: '1', tag: 'v1', ...pin, archive: null, manifest: null };
  const about = { description: null, license: null, keywords: [], authors: [], homepage: null };
  const pkg = {
    ...{ name: 'tide', status: 'archived', source: 'x', ...about, readme: 'c'.repeat(40) },
    repository: { url: 'https://me:secret@host.example/tide', id: null },
    ...{ formerNames: ['tides'], latest: '1', deprecated: 'Use moon' },
    versions: [{ ...release, dependencies: [], modules: [] }],
  };
  const cwd = tempFolder(t);
  const index = { formatVersion: 1, updatedAt: pin.date, packages: [pkg], problems: [] };
  writeFileSync(join(cwd, 'index.json'), JSON.stringify(index));
  const { named } = await registry(t, ['index:.'], { cwd }).crawl();
  t.like(named.tide, { status: 'archived', formerNames: ['tides'], deprecated: 'Use moon' });
  t.like(named.tide, { versions: [release], repository: { url: 'https://host.example/tide' } });
});

test("another index cannot add to a package by quoting its repository's id", async (t) => {
  const github = await startGitHub(t);
  for (const name of ['tide', 'moon']) github.add(`acme/${name}`, Repository.of({ v1: {} }));
  const shelf = registry(t, ['github-org::acme'], { apiUrl: github.apiUrl, token: github.token });
  const { index, named } = await shelf.crawl();
  named.tide.versions.unshift({ ...named.tide.versions[0], version: '9', tag: 'v9' });
  const { url } = await serve(t, {
    '/index.json': JSON.stringify({ ...index, packages: [named.tide] }),
  });
  github.remove('acme/tide');
  const { releases } = await shelf.crawl({ sources: ['github-org::acme', `index:${url}`] });
  t.deepEqual(releases, ['moon@1', 'tide@1 missing']);
});
