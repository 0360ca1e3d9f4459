import test from 'ava';
import { packageReader } from '../../dist/ecosystems/read/read-package.js';
import { parseInterface } from '../../dist/registry/interface.js';
import { contentId } from '../../dist/registry/object-id.js';
import { link } from '../support/repository.js';
import { read, snapshotOf, subject } from './snapshot.js';

const library = (name, body = '') => `(define-library (${name}) ${body})`;
const paths = ({ modules }) => Object.fromEntries(modules.map(({ name, path }) => [name, path]));
const messages = ({ contents }) =>
  contents.faults?.map(({ code, message }) => `${code} ${message}`);

test('libraries are found in every layout, and not among docs, examples and tests', async (t) => {
  const reading = await read({
    'a.sld': library('a'),
    'b/c/c.sld': library('b c'),
    'lib/d/e.sls': '#!r6rs\n(library (d e (1 0)) (export) (import))',
    'lib/d/e.guile.sls': '(library (d e) (export) (import))',
    'src/f.scm': '#!/usr/bin/env gsi-script\n(define-library\n (f))',
    'g.sld': link('.hidden/g'),
    '.hidden/g': library('g'),
    'fragment.sld': '(export x)',
    'script.scm': '(display "unbalanced"',
    ...Object.fromEntries(
      ['doc', 'examples', 'lib/tests', 'OLD', '.akku'].map((aside) => [
        `${aside}/x.sld`,
        library('x'),
      ]),
    ),
  });
  t.deepEqual(paths(reading), {
    a: 'a.sld',
    'b/c': 'b/c/c.sld',
    'd/e': 'lib/d/e.sls',
    f: 'src/f.scm',
    g: 'g.sld',
  });
  t.like(reading.contents, {
    manifest: null,
    modules: ['a', 'b/c', 'd/e', 'f', 'g'],
    faults: undefined,
  });
  t.is(reading.contents.interface, contentId(reading.interfaceText));
  t.deepEqual(parseInterface(reading.interfaceText), { modules: reading.modules });
});

test('exports and imports follow renames, wrappers, cond-expand and includes', async (t) => {
  const { modules, contents } = await read({
    'lib/tide.sld': library(
      'tide',
      `(export high (rename ebb low))
      (import (prefix (only (moon) phase) m:) gambit)
      (cond-expand (chibi (import (chibi io)) (export fast)) (else (include-library-declarations "tide/more.scm")))
      (begin (export no))`,
    ),
    'lib/tide/more.scm': '(export more) (include-library-declarations "../last.inc")',
    'lib/last.inc': '(import (srfi 1)) (include-library-declarations "tide/more.scm")',
    'six.sls':
      '(library (six) (export a (rename (b c) (d e))) (import (for (rnrs (6)) run) (tide)))',
  });
  t.deepEqual(modules, [
    { name: 'six', path: 'six.sls', exports: ['a', 'c', 'e'], imports: ['rnrs', 'tide'] },
    {
      name: 'tide',
      path: 'lib/tide.sld',
      exports: ['high', 'low', 'fast', 'more'],
      imports: ['moon', 'gambit', 'chibi/io', 'srfi/1'],
    },
  ]);
  t.deepEqual(contents.imports, ['chibi/io', 'moon', 'srfi/1']);
});

test('faults in modules name their place, and spare the other modules', async (t) => {
  const reading = await read({
    'a/b.sld': library('a b'),
    'a/b/b.sld': library('a b'),
    'big.sld': ' '.repeat(1024 * 1024 + 1),
    'broken.sld': '\n(define-library (broken)',
    'lost.sld': `\n\n${library('lost', '(include-library-declarations "gone.scm")')}`,
  });
  t.deepEqual(messages(reading), [
    'bad-module big.sld: the file is over the limit of 1 MB',
    'bad-module broken.sld:2:1: this "(" is never closed',
    'duplicate-module a/b.sld:1: the module a/b is also defined in a/b/b.sld',
    'bad-module lost.sld:3: it includes gone.scm, which is not in the repository',
  ]);
  t.deepEqual(paths(reading), { 'a/b': 'a/b/b.sld', lost: 'lost.sld' });
  t.false(reading.cost.blobs.includes('big.sld'));
});

test('a name that is unfit for the index is refused', async (t) => {
  const reading = await read({
    'a.sld': library('a'.repeat(501)),
    'b.sld': library('b', '(import (|\\x1b;|))'),
  });
  t.deepEqual(
    reading.contents.faults.map(({ file }) => file),
    ['a.sld', 'b.sld'],
  );
  t.deepEqual(reading.modules, []);
});

test('a hosted import is a dependency, unless it is of the same repository', async (t) => {
  const { contents } = await read({
    'tide.sld': library(
      'tide',
      `(import (github.com/acme/moon demo @v1.0) (only (github.com/acme moon @v1.0) a)
      github.com/acme/sun@main (github.com/Acme/lib-tide util) (..))`,
    ),
    'test.scm': library('tide test', '(import (example.org/acme/check) (srfi 64))'),
  });
  const hosted = (name, rest) => ({ name, package: null, url: `https://${name}`, ...rest });
  t.deepEqual(contents.dependencies, [
    hosted('example.org/acme/check', { range: '*', declared: '', dev: true }),
    hosted('github.com/acme/moon', { range: '=1.0', declared: '@v1.0', ref: 'v1.0' }),
    hosted('github.com/acme/sun', { range: null, declared: '@main', ref: 'main' }),
  ]);
  t.is(contents.imports, undefined);
});

test('with a manifest, plain imports imply nothing', async (t) => {
  const { contents } = await read({ 'package.yml': '', 'a.sld': library('a', '(import (moon))') });
  t.like(contents, { modules: ['a'], imports: undefined });
});

test('Black Hole modules are the files under source-directory', async (t) => {
  const files = {
    'src/tide.scm':
      '(import (only: (std a/b c) x) (uuid) sea/wave) (export high (rename: (ebb low)))',
    'src/sea/wave.scm': '(import ../tide) (define (roll x) x) (begin (define-macro (m) 1))',
    'src/tide#.scm': '',
    'demo.scm': '',
  };
  for (const folder of ['src', './src/']) {
    const pkgfile = `(package (source-directory "${folder}") (default-module tide))`;
    const { modules, contents } = await read({ ...files, pkgfile });
    t.is(contents.defaultModule, 'tide');
    t.deepEqual(modules, [
      { name: 'sea/wave', path: 'src/sea/wave.scm', exports: ['roll', 'm'], imports: ['tide'] },
      {
        name: 'tide',
        path: 'src/tide.scm',
        exports: ['high', 'low'],
        imports: ['std/a/b', 'std/c', 'uuid', 'sea/wave'],
      },
    ]);
  }
  t.deepEqual((await read({ ...files, pkgfile: '(package)' })).contents.modules, [
    'demo',
    'src/sea/wave',
    'src/tide',
  ]);
  t.deepEqual(
    (await read({ ...files, pkgfile: '(package (source-directory ".."))' })).contents.modules,
    [],
  );
});

test('OftLisp modules list their exports, or export all with a lone *', async (t) => {
  const { modules, contents } = await read({
    'package.oftd': '(name tide) (default-module a/b)',
    'src/a/b.oft': '(module tide/a/b *) (import tide/c *) (defn high (x) x) (def low 1) (print 1)',
    'src/c.oft': '(module tide/c (one two)) (import std/set (union))',
    'src/d.oft': '(module tide/d * +)',
  });
  t.is(contents.defaultModule, 'tide/a/b');
  t.deepEqual(
    modules.map(({ name, exports, imports }) => [name, exports, imports]),
    [
      ['tide/a/b', ['high', 'low'], ['tide/c']],
      ['tide/c', ['one', 'two'], ['std/set']],
      ['tide/d', ['*', '+'], []],
    ],
  );
});

test("a Typer file's interface is its top-level definitions", async (t) => {
  const { modules } = await read({
    'src/tide.typer': `% no = 1;
double : Int ≡> Int;
double = lambda n -> let a = n; b = n in a + b;
text = "; quoted = %"; twice f x = (f; inner = x);
type Tide | high | low (depth : Int);
print text;`,
  });
  const exports = ['double', 'text', 'twice', 'Tide', 'high', 'low'];
  t.deepEqual(modules, [{ name: 'tide', path: 'src/tide.typer', exports, imports: [] }]);
});

const first = {
  'README.md': 'One',
  'lib/a/one.sld': library('a one', '(include-library-declarations "one.exports.sld")'),
  'lib/a/one.exports.sld': '(export x)',
  'lib/a/one.scm': '(define x 1)',
  'lib/a/script.scm': '(display 1)',
  'lib/a/broken.sld': '(',
  'lib/b/two.sld': library('b two'),
};
const second = { ...first, 'lib/b/two.sld': library('b two', '(export y)') };

test('a later release costs only what changed, and reads as it would alone', async (t) => {
  const before = await read(first);
  t.false(before.cost.blobs.includes('one.scm'));
  const { cost, ...recalled } = await read(second, {
    earlier: ['{', '{"modules":[]}', before.interfaceText],
  });
  const { cost: fullCost, ...alone } = await read(second);
  t.deepEqual(recalled, alone);
  t.deepEqual(cost, { trees: 3, blobs: ['two.sld'], rounds: 4 });
  t.is(fullCost.blobs.length, 5);
  const untouched = await read(
    { ...first, 'README.md': 'Two' },
    { earlier: [before.interfaceText] },
  );
  t.deepEqual(untouched.cost, { trees: 1, blobs: [], rounds: 1 });
  t.is(untouched.interfaceText, before.interfaceText);
});

test('what other readers noted is not trusted', async (t) => {
  const older = (await read(first)).interfaceText.replace(
    /"readerVersion":\d+/,
    '"readerVersion":0',
  );
  t.is((await read(first, { earlier: [older] })).cost.blobs.length, 5);
});

test('releases that are read together share their files', async (t) => {
  const reader = packageReader([]);
  const snapshots = [first, second].map(snapshotOf);
  const readings = await Promise.all(snapshots.map((snapshot) => reader(snapshot, subject)));
  t.is(snapshots.flatMap(({ cost }) => cost.blobs).length, 6);
  t.is(readings[1].interfaceText, (await read(second)).interfaceText);
});

test("another language's tree is not walked", async (t) => {
  const deep = { 'src/a/b/c/d.txt': '' };
  t.is((await read({ ...deep, 'go.mod': '' })).cost.trees, 1);
  t.is((await read({ ...deep, 'src/a.py': '', 'src/b.py': '', 'src/c.py': '' })).cost.trees, 2);
  t.deepEqual((await read({ 'setup.py': '', 'a.sld': library('a') })).contents.modules, ['a']);
});

test('2,000 module files are read, and one more is refused unread', async (t) => {
  const files = Object.fromEntries(
    Array.from({ length: 2000 }, (_, n) => [`m/${n}.sld`, library(`m ${n}`)]),
  );
  const allowed = await read(files);
  t.deepEqual([allowed.modules.length, allowed.cost.rounds], [2000, 3]);
  const refused = await read({ ...files, 'a.sld': '' });
  t.deepEqual(messages(refused), [
    'too-many-modules It has more than 2,000 module files, so its modules are not listed.',
  ]);
  t.deepEqual(refused.cost.blobs, []);
});
