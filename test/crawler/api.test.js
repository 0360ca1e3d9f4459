import test from 'ava';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { contentPath } from '../../dist/registry/data-folder.js';
import { buildSite } from '../../dist/site/build-site.js';
import { writeFiles } from '../support/folders.js';
import { startRegistry } from '../support/registry.js';
import { Repository } from '../support/repository.js';

const filesOf = (version) => ({
  'tide.sld': '(define-library (tide) (export high) (include "body.scm"))',
  'body.scm': `;; As of ${version}.\n(define (high day) 1)`,
});

function definitionsOf({ data, pkg }, name) {
  const { modules } = JSON.parse(readFileSync(join(data, contentPath(pkg(name).api)), 'utf8'));
  return modules.flatMap(({ definitions }) => definitions);
}

const docOf = (registry, name = 'tide') => definitionsOf(registry, name)[0].doc;

async function published(t) {
  const registry = await startRegistry(t);
  const git = Repository.of({ 'v1.0': filesOf('1.0'), 'v1.1': filesOf('1.1') });
  registry.github.add('acme/lib-tide', git);
  await registry.crawl();
  return { ...registry, git };
}

test("the latest release's documentation reaches its reference page", async (t) => {
  const registry = await published(t);
  const place = { path: 'body.scm', line: 2 };
  t.deepEqual(definitionsOf(registry, 'tide'), [
    { name: 'high', kind: 'function', signature: '(high day)', doc: 'As of 1.1.', ...place },
  ]);
  const out = join(registry.root, 'site');
  await buildSite({ data: registry.data, out });
  t.regex(readFileSync(join(out, 'packages/tide/api/index.html'), 'utf8'), /As of 1\.1\./);
});

test('it follows a new release, a withdrawal and a deleted tag, and goes with its repository', async (t) => {
  const registry = await published(t);
  const { git, crawl, configure, github, data, pkg } = registry;
  git.release('v1.2', filesOf('1.2'));
  await crawl();
  t.is(docOf(registry), 'As of 1.2.');
  configure('withdraw: [tide@1.2]');
  await crawl();
  t.is(docOf(registry), 'As of 1.1.');
  git.deleteTag('v1.1');
  await crawl();
  t.is(docOf(registry), 'As of 1.0.');

  const file = join(data, contentPath(pkg('tide').api));
  github.remove('acme/lib-tide');
  await crawl({ allowRemovals: true });
  t.like(pkg('tide'), { status: 'missing', api: undefined });
  t.false(existsSync(file));
});

test('a latest release with no modules leaves none of the earlier documentation', async (t) => {
  const { git, crawl, pkg } = await published(t);
  git.release('v2.0', { 'README.md': 'Gone.' });
  await crawl();
  t.like(pkg('tide'), { latest: '2.0', api: undefined });
});

test("the first release's index gets it, and so does one that lost the file", async (t) => {
  const registry = await published(t);
  const { data, pkg, crawl } = registry;
  rmSync(join(data, contentPath(pkg('tide').api)));
  await crawl();
  t.is(docOf(registry), 'As of 1.1.');

  const index = registry.index();
  Object.assign(index.packages[0], { api: undefined, readerVersion: 1 });
  writeFiles(data, { 'index.json': JSON.stringify(index) });
  await crawl();
  t.is(docOf(registry), 'As of 1.1.');
  t.false((await crawl()).changed);
});

test('each member of a repository has its own, with paths from its folder', async (t) => {
  const registry = await startRegistry(t);
  const member = (name) => ({
    [`${name}/info.rkt`]: '#lang info',
    [`${name}/main.rkt`]: `#lang racket\n(provide f)\n;; Of ${name}.\n(define (f) 1)`,
  });
  const git = Repository.of({ 'v1.0': { ...member('ebb'), ...member('flood') } });
  registry.github.add('acme/lib-sea', git);
  await registry.crawl();
  t.like(definitionsOf(registry, 'ebb'), [{ doc: 'Of ebb.', path: 'main.rkt', line: 4 }]);
  t.is(docOf(registry, 'flood'), 'Of flood.');
});

test("another index's is copied, for the release that it is of", async (t) => {
  const [theirs, ours] = [await published(t), await startRegistry(t)];
  const crawl = () => ours.crawl({ sources: [`index:${theirs.data}`] });
  await crawl();
  t.is(docOf(ours), 'As of 1.1.');
  ours.configure('withdraw: [tide@1.1]');
  await crawl();
  t.like(ours.pkg('tide'), { latest: '1.0', api: undefined });
});

test('it costs no request when nothing is new, and no file is fetched twice', async (t) => {
  const { git, crawl, github } = await published(t);
  const objectsOfCrawl = async () => {
    github.requests.length = 0;
    await crawl();
    return github.requests.flatMap(({ objectIds }) => objectIds);
  };
  t.deepEqual(await objectsOfCrawl(), []);
  git.release('v1.2', filesOf('1.2'));
  t.is((await objectsOfCrawl()).length, 3, 'its tree and its two files');
});
