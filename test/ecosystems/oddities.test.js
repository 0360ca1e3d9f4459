import test from 'ava';
import { read } from './snapshot.js';

const info = (...definitions) => ['#lang info', ...definitions].join('\n');

for (const [title, file, text, expected] of [
  [
    'ASDF: what some implementations need counts, and what is commented out does not',
    'tide.asd',
    `(defsystem "tide" #+sbcl :serial #+sbcl t :depends-on (#+(or ccl ecl) :a "b" #+nil :no
       #+(or) :no #-asdf :no #-sbcl :c (:feature :sbcl (:version "d" "2"))))`,
    ['a *', 'b *', 'c *', 'd >=2'],
  ],
  [
    "ASDF: the needs of the file's own systems count, and so does a conditional option",
    'tide.asd',
    `(defsystem "tide" :depends-on ("tide-core" "tide/main") :components ((:file "x")))
     (defsystem "tide-core" :depends-on #+sbcl ("a" "tide") #-sbcl ("b"))
     (defsystem "tide/main" #+sbcl :depends-on #+sbcl ("c" "tide/more"))
     (defsystem "tide/extra" :depends-on ("no"))`,
    ['a *', 'b *', 'c *'],
  ],
  [
    'package.yml: a tag is a ref, and a detail that is not understood is not "any"',
    'package.yml',
    'library: x\ndependencies: {a: {url: u, tag: v1.1}, b: {branch: dev}, c: {verison: 2}}\ndev-dependencies: [d]',
    ['a =1.1', 'b null', 'c null', 'd *'],
  ],
  [
    'Cargo: nor is a folder',
    'Cargo.toml',
    '[dependencies]\na = { path = "vendor/a" }\nb = { path = "b", version = "1" }',
    ['a null', 'b >=1 <2'],
  ],
  [
    'Racket: a URL gives a name and a ref, in the form that raco writes too',
    'info.rkt',
    `(module info setup/infotab (#%module-begin (define deps (quote ("https://h/o/a.git#next"
       "https://h/o/m.git?path=b" "https://h/o/m.git?path=x/c#v1.0" "github://h/o/d/master")))))`,
    ['a null', 'b *', 'c =1.0', 'd null'],
  ],
  [
    'ASDF: a computed minimum is not "any"',
    'tide.asd',
    '(defsystem "tide" :depends-on ((:version "a" #.least)))',
    ['a null'],
  ],
  [
    'Akku: nor is a misshapen range',
    'Akku.manifest',
    '(akku-package ("tide" "1.0.0") (depends ("a" (>= 1))))',
    ['a null'],
  ],
  [
    'CHICKEN: every branch counts',
    'tide.egg',
    '((dependencies (a (1))) (cond-expand (windows (dependencies b)) (else (dependencies c))))',
    ['a null', 'b *', 'c *'],
  ],
  [
    'Snow: every branch counts',
    'package.scm',
    '(package (library (name (tide)) (cond-expand (chibi (depends (a))) (else (depends (b c))))))',
    ['a *', 'b/c *'],
  ],
  [
    'Racket: a quasiquote is filled in',
    'info.rkt',
    info('(define v "1.1")', `(define more '("b"))`, '(define deps `(["a" #:version ,v] ,@more))'),
    ['a >=1.1', 'b *'],
  ],
  [
    'Racket: lists may be joined, and both branches count',
    'info.rkt',
    info(
      `(define deps (cons (string-append "a" "-lib") (if (getenv "X") '("b") (list* "c" null))))`,
    ),
    ['a-lib *', 'b *', 'c *'],
  ],
]) {
  test(title, async (t) => {
    const { dependencies, faults } = (await read({ [file]: text })).contents;
    t.is(faults, undefined);
    t.deepEqual(
      dependencies.map(({ name, range }) => `${name} ${range}`),
      expected,
    );
  });
}

test('Racket: a text that doubles with each definition is given up', async (t) => {
  const steps = Array.from(
    { length: 60 },
    (_, n) => `(define s${n + 1} (string-append s${n} s${n}))`,
  );
  const text = info('(define s0 "x")', ...steps, '(define pkg-desc s60)');
  const { about, contents } = await read({ 'info.rkt': text });
  t.deepEqual([about, contents.faults], [{}, undefined]);
});

const libraries = (names) =>
  Object.fromEntries(
    Object.entries(names).map(([path, name]) => [path, `(define-library (${name}))`]),
  );

for (const [title, names, expected] of [
  ['short names do not hide each other', { 'a/u.sld': 'u', 'b/u/u.sld': 'u' }, ['a/u', 'b/u']],
  ['copies for implementations are one module', { 'chibi/u.sld': 'u', 'guile/u.sld': 'u' }, ['u']],
  ['the path corrects a misspelt name', { 'tide/tables.sld': 'tide tabls' }, ['tide/tables']],
  ['but not another name', { 'main.sld': 'tide', 'srfi-14.sld': 'srfi 14' }, ['srfi/14', 'tide']],
]) {
  test(title, async (t) => {
    t.deepEqual((await read(libraries(names))).contents.modules, expected);
  });
}

test("a folder with the package's name is always searched", async (t) => {
  const files = libraries({ 'images/png.sld': 'images png', 'test/png.sld': 'test png' });
  t.deepEqual((await read(files, { packageName: 'images' })).contents.modules, ['images/png']);
});

test('both layouts at once are a problem when only one is under lib/', async (t) => {
  const { faults } = (await read(libraries({ 'lib/a/b.sld': 'a b', 'a/b/b.sld': 'a b' }))).contents;
  t.deepEqual(
    faults.map(({ code }) => code),
    ['duplicate-module'],
  );
});

test('a library in a .scm file may follow a directive', async (t) => {
  const files = { 'a.scm': '#!r6rs (library (a))', 'b.scm': '#!fold-case\n(DEFINE-LIBRARY (B))' };
  t.deepEqual((await read(files)).contents.modules, ['a', 'b']);
});
