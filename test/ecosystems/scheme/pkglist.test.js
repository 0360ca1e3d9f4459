import test from 'ava';
import { spawnSync } from 'node:child_process';
import { writePkglist } from '../../../dist/ecosystems/scheme/black-hole/write-pkglist.js';
import { needs, pkg, release } from '../../site/registry.js';
import { tempFolder } from '../../support/folders.js';
import { testWith } from '../../support/programs.js';

const constrained = (declared) => ({ dependencies: [needs('clock', null, { declared })] });

test('an entry is a tarball and a complete package form', (t) => {
  const dependencies = [
    needs('moon'),
    needs('clock', '>=1.4 <2', { declared: '(>= v1.4) (or v2 (< v3))' }),
  ];
  const tide = pkg('tide', {
    authors: ['Ada', 'Bo'],
    keywords: ['i/o'],
    versions: [release('2.01+b', { dependencies, defaultModule: 'tide' })],
  });
  t.is(
    writePkglist([tide]).replace(/\s+/g, ' '),
    '(("tide" ("https://code.example/archive/2.01+b.tar.gz" (package (version v2.1) (description "About tide") (author "Ada, Bo") (keywords i/o) (license MIT) (dependencies moon (clock (>= v1.4) (or v2 (< v3)))) (default-module tide))))) ',
  );
});

for (const [why, version, fields] of [
  ['a pre-release', '1.0-rc.1', {}],
  ['a withdrawn release', '1.0', { withdrawn: true }],
  ['a release with no pkgfile', '1.0', { manifest: 'package.json' }],
  ['a release with a broken pkgfile', '1.0', { faults: [{ code: 'bad-manifest' }] }],
  ['a release with no tarball', '1.0', { archive: null }],
  ...['(~> v1)', '1.2', '"v1"', '(>= v1', 'v1) (x', '(>= v1 v2)', 'v1-rc', '#v'].map((text) => [
    `the constraint ${text}`,
    '1.0',
    constrained(text),
  ]),
]) {
  test(`${why} is left out`, (t) =>
    t.is(writePkglist([pkg('tide', { versions: [release(version, fields)] })]), '()\n'));
}

const withGambit = testWith('gsi');

withGambit('Gambit reads back every string and symbol', (t) => {
  const words = [
    '42',
    '1/2',
    '+i',
    '-',
    '.',
    'a:',
    ':a',
    '#t',
    'C++',
    'two words',
    'a|b\\c',
    '"',
    ';',
    'é',
    '海😀',
    'a\nb',
  ];
  const description = words.join(' ');
  const list = writePkglist([pkg('tide', { keywords: words, description })]);
  const program = `
    (define fields (cdr (cadr (cadr (car (call-with-input-file "pkglist" read))))))
    (define (show text) (write (map char->integer (string->list text))) (newline))
    (show (cadr (assq 'description fields)))
    (for-each show (map symbol->string (cdr (assq 'keywords fields))))`;
  const cwd = tempFolder(t, { pkglist: list, 'read.scm': program });
  const { stdout } = spawnSync('gsi', ['read.scm'], { cwd, encoding: 'utf8' });
  const codes = (text) => `(${[...text].map((char) => char.codePointAt(0)).join(' ')})\n`;
  t.is(stdout, [description, ...words].map(codes).join(''));
});
