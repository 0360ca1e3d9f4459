import test from 'ava';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { run } from '../support/command.js';
import { writeFiles } from '../support/folders.js';
import { testWith } from '../support/programs.js';
import { cachedWorld } from './world.js';

const withGuile = testWith('guile');

const library = (name, body = '(begin (define high 7))') =>
  `(define-library (${name}) (import (scheme base)) (export high) ${body})`;

/** Offline and from the cache, so its URL is only a name. */
async function installed(t, files, fields = {}) {
  const registry = cachedWorld(t, { tide: { '1.0': { files, ...fields } } });
  registry.packages.tide.repository.url = 'https://git.example/acme/tide.git';
  registry.publish();
  const app = registry.project('app', { offline: true });
  await app.install(['tide']);
  return { ...app, cache: join(registry.root, 'cache') };
}

async function textOnPath(app, path) {
  const file = (await app.loadPath()).map((folder) => join(folder, path)).find(existsSync);
  return file && readFileSync(file, 'utf8');
}

test('a hosted library is offered where Gambit looks for its tag, and for no version', async (t) => {
  const app = await installed(t, { 'tide.sld': library('tide') });
  const textAt = (ref) => textOnPath(app, `git.example/acme/tide/@${ref}/tide.sld`);
  t.is(await textAt('v1.0'), library('tide'));
  t.is(await textAt(''), library('tide'));
  t.is(await textAt('v2.0'), undefined);
  t.deepEqual(app.warnings, []);

  rmSync(app.cache, { recursive: true });
  t.is(await textAt('v1.0'), library('tide'), 'after the cache is deleted');
});

test('a library is also offered by the hosted name that it declares', async (t) => {
  const text = library('git.example/first/tide');
  const app = await installed(t, { 'tide.sld': text }, { tag: 'tide-1.0' });
  t.is(await textOnPath(app, 'git.example/first/tide/@tide-1.0/tide.sld'), text);
  t.deepEqual(app.warnings, []);
});

test("another language's package has no links", async (t) => {
  const app = await installed(t, { 'package.json': '{"name":"tide"}', 'index.js': '' });
  t.deepEqual(await app.loadPath(), [join(app.folder, 'packages/tide')]);
});

test('no link is made outside its folder, or through another', async (t) => {
  const app = await installed(t, { 'tide.sld': library('tide') });
  const receipts = JSON.parse(app.read('packages/.tagshelf.json'));
  receipts.packages.tide.links = { a: '', 'a/b': '', '../../out': '' };
  app.write({ 'packages/.tagshelf.json': JSON.stringify(receipts) });
  t.deepEqual(readdirSync((await app.loadPath()).at(-1)), ['a']);
  t.deepEqual(readdirSync(join(app.folder, 'packages/tide')), ['tide.sld']);
  t.false(readdirSync(app.cache).includes('out'));
});

test('a cache that cannot be written costs only the links', async (t) => {
  const app = await installed(t, { 'tide.sld': library('tide') });
  writeFiles(app.cache, { links: 'a file' });
  t.deepEqual(await app.loadPath(), [join(app.folder, 'packages/tide')]);
  t.regex(app.warnings.join(), /some modules of tide need links in .*cache, which cannot be made/);
});

for (const [path, text, isLost] of [
  ['src/sea/tide.scm', '(define-module (sea tide) #:export (high)) (define high 7)'],
  ['lib/sea/tide.sld', library('sea tide', '(include "body.scm")')],
  ['tide.sld', library('sea tide')],
  ['sea/tide/tide.sld', library('sea tide'), true],
  ['waves.sld', library('sea tide'), true],
]) {
  withGuile(`(sea tide) in ${path} loads in Guile, or install says how`, async (t) => {
    const app = await installed(t, { [path]: text, 'lib/sea/body.scm': '(define high 7)' });
    t.is(app.warnings.length, isLost ? 1 : 0);
    app.write({ 'main.scm': '(import (sea tide)) (display high)' });
    const advised = / (-l \S+)"/.exec(app.warnings[0])?.[1].split(' ') ?? [];
    const args = ['--r7rs', '--no-auto-compile', ...advised, '-c', '(primitive-load "main.scm")'];
    const env = { GUILE_LOAD_PATH: (await app.loadPath()).join(delimiter) };
    const guile = await run('guile', args, { cwd: app.folder, env });
    t.is(guile.stdout, '7', guile.stderr);
  });
}
