// What `check`, the crawl and the client must all say of the same files.
import test from 'ava';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { createClient } from '../../../dist/client/index.js';
import { check } from '../../../dist/crawler/check/check.js';
import { git } from '../../cli/action/support/runner.js';
import { tempFolder, writeFiles } from '../../support/folders.js';
import { filesOf, startRegistry } from '../../support/registry.js';
import { link, Repository } from '../../support/repository.js';

function clientOf(t, source) {
  const project = tempFolder(t);
  const options = { project, cache: tempFolder(t), apiUrl: 'unset-in-tests', sources: [source] };
  return { project, ...createClient(options) };
}

const python = link('/usr/bin/python3');
const member = (name) => ({
  [`packages/${name}/package.json`]: JSON.stringify({ name, version: '1.0.0' }),
});
const monorepo = {
  'package.json': '{"private": true, "workspaces": ["packages/*"]}',
  ...member('tide'),
  ...member('moon'),
};

for (const [what, files, file] of [
  ['a link out of the repository', { 'tools/deep/python': python }, 'tools/deep/python'],
  ['two links that climb out together', { 'a/here': link('..'), out: link('a/here/..') }, 'out'],
  ['a name that stands for .git', { 'sub/git~1/config': '' }, 'sub/git~1/config'],
  ['links that stay inside', { a: '', 'b/c': link('../a'), d: link('gone') }],
  ["a member's link out", { ...monorepo, 'packages/tide/python': python }, 'packages/tide/python'],
  ["another member's link out", { ...monorepo, 'packages/moon/python': python }],
  ["a member's link to the root", { ...monorepo, L: '', 'packages/tide/L': link('../../L') }],
]) {
  test(`${what} is ${file ? 'refused' : 'accepted'} by all three`, async (t) => {
    const registry = await startRegistry(t);
    const repository = Repository.of({ 'v1.0.0': files });
    registry.github.add('acme/lib-tide', repository);
    const folder = repository.writeTo(join(registry.root, 'all/tide'));
    const { index } = await registry.crawl();
    for (const { problems } of [index, await check({ folder })]) {
      const own = problems.filter((one) => one.package === 'tide');
      t.deepEqual(
        own.map((one) => [one.code, one.file]),
        file ? [['not-installable', file]] : [],
      );
    }
    const installing = clientOf(t, `git:file://${folder}`).install(['tide']);
    await (file
      ? t.throwsAsync(installing, { message: /it holds the/ })
      : t.notThrowsAsync(installing));
  });
}

test('check sees a link in the working tree, until git ignores it', async (t) => {
  const root = tempFolder(t);
  git(
    root,
    'clone',
    Repository.of({ 'v1.0': { 'env/python': python } }).writeTo(join(root, 'tide')),
    'work',
  );
  const folder = join(root, 'work');
  t.like((await check({ folder })).problems, [
    { code: 'not-installable', mendable: true },
    undefined,
  ]);
  git(folder, 'rm', '--cached', 'env/python');
  writeFiles(folder, { '.gitignore': 'env/' });
  t.like((await check({ folder })).problems, [{ tag: 'v1.0', mendable: false }, undefined]);
});

test("an installed package is not the author's code, and check says if it is not declared", async (t) => {
  const library = (name, imports = '') =>
    `(define-library (${name}) (import ${imports}) (export a))`;
  const moon = {
    'sky/luna.sld': library('sky luna'),
    'package.json': '{"name": "@sky/luna", "version": "1.0.0"}',
  };
  const origin = Repository.of({ 'v1.0.0': moon }).writeTo(join(tempFolder(t), 'moon'));
  const { project: folder, install } = clientOf(t, `git:file://${origin}`);
  await install(['moon']);
  const noteOn = async (files) => {
    const { notes, packages } = await check({ folder: writeFiles(folder, files) });
    t.like(packages, [{ workingTree: { modules: ['tide'] } }, undefined]);
    return notes.slice(1).join();
  };
  const undeclared = /^moon is only in tagshelf.json, and will not be published as a dependency/;
  t.regex(await noteOn({ 'tide.sld': library('tide') }), undeclared);
  t.regex(await noteOn({ 'package.yml': 'dependencies: [honeymoon]' }), undeclared);
  for (const declared of ['dependencies: [moon]', 'devDependencies: ["@sky/luna"]'])
    t.is(await noteOn({ 'package.yml': declared }), '');
  t.regex(
    await noteOn({ 'package.yml': 'deps: [moon]\nowner: Ada' }),
    /^package.yml:2: "owner" is not read/,
  );
  rmSync(join(folder, 'package.yml'));
  writeFiles(folder, { 'packages/moon/package.yml': '' });
  t.is(await noteOn({ 'tide.sld': library('tide', '(sky luna)') }), '');
});

test("a manifest deprecates its package while it is the latest, and the operator's word comes first", async (t) => {
  const registry = await startRegistry(t);
  const { git: repository } = registry.add('tide', '1.0.0');
  const notice = async () => (await registry.crawl()).index.packages[0].deprecated;
  repository.release('v1.1.0', filesOf('tide', '1.1.0', { deprecated: 'use tides' }));
  t.is(await notice(), 'use tides');
  const folder = repository.writeTo(join(registry.root, 'tide'));
  t.is((await check({ folder })).workingTree.deprecated, 'use tides');
  registry.configure('deprecated: {tide: unsafe}');
  t.is(await notice(), 'unsafe');
  registry.configure('');
  t.is(await notice(), 'use tides');
  repository.release('v1.2.0', filesOf('tide', '1.2.0'));
  t.is(await notice(), undefined);
});
