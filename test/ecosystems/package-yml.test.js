// package.yml as people type it: read as meant, or refused with the line and what to write.
import test from 'ava';
import { composerRange } from '../../dist/ecosystems/composer/ranges.js';
import { satisfies } from '../../dist/registry/ranges.js';
import { read } from './snapshot.js';

const described = ({ name, range, url, dev, optional }) =>
  [name, range, url, dev && 'dev', optional && 'optional'].filter(Boolean).join(' ');

const BOTH = ['moon >=1.2 <2', 'sun *'];

test('dependencies are read as meant', async (t) => {
  for (const [text, expected] of [
    ['dependencies:\n  moon:^1.2\n  sun', BOTH],
    ['dependencies:\n  - moon:^1.2\n  - sun', BOTH],
    ['dependencies: {moon:^1.2, sun}', BOTH],
    ['dependencies:\n  moon ^1.2:\n  sun:', BOTH],
    ['dependencies:\n  moon >=1.2, <2\n  sun', BOTH],
    ['dependencies: [moon (^1.2), sun]', BOTH],
    ['dependencies:\n  moon: “^1.2”\n  sun:', BOTH],
    ['depends:\n  moon: ^1.2\nRequires: sun', BOTH],
    ['Dependencies: [moon ^1.2]\ndepends_on: [sun]', BOTH],
    ['test-deps: [a]\noptional_dependencies: [b]', ['b * optional', 'a * dev']],
    ['dependencies:\n  a: https://h.example/x/a', ['a * https://h.example/x/a']],
    ['dependencies: none', []],
  ]) {
    const { contents } = await read({ 'package.yml': text });
    t.deepEqual(
      [contents.dependencies.map(described), contents.faults],
      [expected, undefined],
      text,
    );
  }
});

test("a key's case, dashes and one typo do not matter", async (t) => {
  const text =
    'Description: >2\n  Tides\nlisence: MIT\nKeyword: sea\nAUTHOR: Ada\nhome-page: https://h.example/';
  t.deepEqual((await read({ 'package.yml': text })).about, {
    description: 'Tides',
    license: 'MIT',
    keywords: ['sea'],
    authors: ['Ada'],
    homepage: 'https://h.example/',
  });
});

test('what YAML would misread or not explain gets its line and what to write', async (t) => {
  for (const [text, message] of [
    ['dependencies:\n  moon: >1\n  sun:', '2: put the value in quotes, as in moon: ">1"'],
    ['dependencies:\n  moon: >1', '2: put the value in quotes, as in moon: ">1"'],
    ['dependencies:\n  moon: >=1.0', '2: put the value in quotes, as in moon: ">=1.0"'],
    ['dependencies:\n  - moon: > 1.0', '2: put the value in quotes, as in - moon: "> 1.0"'],
    ['dependencies:\n  moon: *', '2: put the value in quotes, as in moon: "*"'],
    ['dependencies:\n  moon: !=1.0', '2: put the value in quotes, as in moon: "!=1.0"'],
    [
      'description: Tides: tables',
      '1: put the value in quotes, as in description: "Tides: tables"',
    ],
    ['dependencies:\n  moon:^1.2\n  sun: ^2', '2: write a colon and a space after "moon"'],
    ['dependencies:\nmoon: ^1.2', '2: indent "moon" to put it under "dependencies"'],
  ]) {
    const { contents } = await read({ 'package.yml': text });
    t.is(contents.faults?.[0].message, `package.yml:${message}`, text);
  }
});

test('what is not read is named, with its line', async (t) => {
  for (const [text, expected] of [
    ['license: [MIT, ISC]\nauthors: {name: Ada}\nkeywords:\ndeps: [a]', /^$/],
    ['name: a\nmaintainer: Ada', /^2: "maintainer" is not read. The keys are name, /],
    ['description:\n  Tides: tables', /^1: "description" must be text/],
    ['keywords:\n  - sea: blue', /^1: "keywords" must be a list of texts/],
    ['deps:\n  sun: {tag: v1}\n  moon: 1 or later', /^3: "1 or later" is no range, .* of moon /],
    ['desc: a\ndescription: b', /^1: "desc" is not read, since another/],
  ]) {
    t.regex((await read({ 'package.yml': text })).ignored?.join() ?? '', expected, text);
  }
});

test("Composer's stability flags accept pre-releases that are so stable", (t) => {
  const versions = [
    '2.0.0-alpha1',
    '2.0.0-beta1',
    '2.0.0-RC1',
    '2.0.0-rc1',
    '2.1.0',
    '3.0.0-beta1',
  ];
  const accepted = (text) => versions.filter((one) => satisfies(one, composerRange(text)));
  t.deepEqual(accepted('^2.0@dev'), versions.slice(0, 5));
  t.deepEqual(accepted('^2.0@beta'), versions.slice(1, 5));
  t.deepEqual(accepted('2.*@RC'), versions.slice(2, 5));
  t.deepEqual(accepted('^2.0@stable'), ['2.1.0']);
});
