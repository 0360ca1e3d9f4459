import test from 'ava';
import { mavenRange } from '../../dist/ecosystems/clojure/versions.js';
import { spellEmacsVersion } from '../../dist/ecosystems/emacs-lisp/versions.js';
import { spellMavenVersion } from '../../dist/ecosystems/shared/maven-versions.js';
import { compareVersions } from '../../dist/registry/versions.js';
import { read } from './snapshot.js';

const summary = ({ name, range, dev, optional }) =>
  [name, String(range), dev && 'dev', optional && 'optional'].filter(Boolean).join(' ');
const project = (rest) => ({ 'project.clj': `(defproject tide "1" ${rest})` });
const janet = (needs) => ({ 'project.janet': `(declare-project :dependencies ${needs})` });
const system = (name, needs) => `(defsystem "${name}" :depends-on (${needs}))`;

for (const [title, files, expected, isUnknown] of [
  [
    'ASDF: sibling systems are followed',
    {
      'tide.asd': system('tide', ':tide-core :a'),
      'tide-core.asd': system('tide-core', ':b :tide-core/io') + system('tide-core/io', ':c :tide'),
      'tide-test.asd': system('tide-test', ':tide :check'),
      'tide-extra.asd': system('tide-extra', ':no'),
    },
    ['a *', 'b *', 'c *', 'check * dev'],
  ],
  [
    'ASDF: broken tests do no harm',
    { 'tide.asd': system('tide', ':a'), 'tide-test.asd': '(' },
    ['a *'],
  ],
  [
    'ASDF: a computed need is unknown',
    { 'tide.asd': system('tide', ':a #.(more)') },
    ['a *'],
    true,
  ],
  [
    'ASDF: so are inferred ones',
    { 'tide.asd': '(defsystem "tide" :class :package-inferred-system)' },
    [],
    true,
  ],
  ['Leiningen: a computed list is unknown', project(':dependencies ~(load)'), [], true],
  ['Leiningen: so is a part of one', project(':dependencies [[a "1"] ~@more]'), ['a >=1'], true],
  ['Leiningen: a computed version is not "any"', project(':dependencies [[a ~(v)]]'), ['a null']],
  [
    'Leiningen: scopes',
    project(':dependencies [[a "1" :scope "test"] [b "1" :scope "provided"] [c :exclusions [x]]]'),
    ['a >=1 dev', 'b >=1 optional', 'c null'],
  ],
  ['Janet: a computed list is unknown', janet('(needs)'), [], true],
  ['Janet: so is a part of one', janet('["git::https://h/o/a::v1" ;more]'), ['a =1'], true],
  [
    'Emacs: a descriptor overrides the headers',
    {
      'tide.el': ';; Package-Requires: ((no "1"))',
      'tide-pkg.el': `(define-package "tide" "1" "Tides" '((a "2")))`,
    },
    ['a >=2'],
  ],
]) {
  test(title, async (t) => {
    const { dependencies, dependenciesUnknown, faults } = (await read(files)).contents;
    t.deepEqual(
      [dependencies.map(summary), dependenciesUnknown, faults],
      [expected, isUnknown, undefined],
    );
  });
}

test('deps.edn takes its name and licence from build.clj', async (t) => {
  const { contents, about } = await read({
    'deps.edn': '{}',
    'build.clj': `(def lib 'acme/tide) (defn pom [] [[:developer [:name "Ada"]] [:licenses [:license [:name "MIT"]]]])`,
  });
  t.deepEqual([contents.declaredName, about], ['acme/tide', { license: 'MIT' }]);
});

test("an Emacs package's GPL notice is its licence", async (t) => {
  const notice = (
    end,
  ) => `;; Version: 1\n;;; License:\n\n;; Use it under the terms of the GNU General
;; Public License as published by its authors, either version 3 of the License${end}.`;
  const licenseOf = async (end) => (await read({ 'tide.el': notice(end) })).about.license;
  t.is(await licenseOf(', or\n;; (at your option) any later version'), 'GPL-3.0-or-later');
  t.is(await licenseOf(''), 'GPL-3.0-only');
});

test("an editor's mode beside Scheme libraries is no manifest", async (t) => {
  const { contents } = await read({ 'mode.el': ';; Version: 1', 'a.sld': '(define-library (a))' });
  t.like(contents, { manifest: null, modules: ['a'] });
});

for (const [spell, rising] of [
  [spellMavenVersion, '1.0-a2 1.0-alpha10 1.0-Beta1 1.0-M1 1.0-CR1 1.0.RC2 1.0-SNAPSHOT 1.0.Final'],
  [spellEmacsVersion, '1.0-git 1.0alpha2 1.0alpha10 1.0beta 1.0pre1 1.0'],
]) {
  test(`${spell.name} keeps its ecosystem's order`, (t) => {
    const spelt = rising.split(' ').map((version) => spell(version) ?? version);
    t.deepEqual(spelt.toReversed().sort(compareVersions), spelt);
  });
}

test("Maven's ranges", (t) => {
  const ranges = {
    '[1.0]': '=1.0',
    '(,1.0],[1.2,)': '<=1.0 || >=1.2',
    '(1,2)': '>1 <2',
    '[1,x]': null,
    '[1': null,
  };
  for (const [written, range] of Object.entries(ranges)) t.is(mavenRange(written), range, written);
});
