import test from 'ava';
import fc from 'fast-check';
import { formatOf } from '../../dist/ecosystems/read/formats.js';
import { firstSentence } from '../../dist/ecosystems/shared/first-sentence.js';
import { DatumError } from '../../dist/ecosystems/shared/sexp/datum.js';
import { TextError } from '../../dist/registry/errors.js';
import { parseRange } from '../../dist/registry/ranges.js';
import { samples } from './format-samples.js';
import { read, summary } from './snapshot.js';

const setup = (args, before = '') => ({
  'setup.py': `import setuptools\n${before}\nsetuptools.setup(${args})`,
});
const gem = (body) => ({ 'tide.gemspec': `Gem::Specification.new do |s|\n${body}\nend` });
const mix = (fields, rest = '') => ({
  'mix.exs': `defmodule A do\ndef project do\n${fields}\nend\n${rest}\nend`,
});
const rock = (body) => ({ 'tide-1-1.rockspec': `package = "tide"\n${body}` });
const project = (body = '') => ({ 'pyproject.toml': `[project]\nname = "tide"\n${body}` });
const noFiles = { list: async () => [], read: async () => null };

// A "?" stands for dependencies that are unknown.
for (const [files, expected] of [
  [setup('name="tide"'), ''],
  [setup('install_requires=open("r.txt").readlines()'), '?'],
  [setup('install_requires=A', 'A = ["moon"]\nif old: A.append("sun")'), 'moon *; ?'],
  [setup('install_requires=A', 'A = ["moon"]\nif old:\n  A = ["sun"]'), '?'],
  [setup('install_requires=["moon"] if old else ["sun"] + ["clock"]'), '?'],
  [setup('install_requires=["moon", f"sun=={V}"]'), 'moon *; ?'],
  [setup('install_requires=A', 'A = B\nB = A'), '?'],
  [setup('name="tide", **more()'), '?'],
  [{ ...setup('pbr=True'), 'setup.cfg': '[metadata]\nname = tide' }, '?'],
  [gem('Common.apply(s)'), '?'],
  [gem('share s, :all'), '?'],
  [setup('**A', 'A = dict(name="tide", install_requires=("moon",))'), 'moon *'],
  [setup('**A', 'A = {"name": "tide"}\nA["install_requires"] = ["moon"]'), '?'],
  [setup(`extras_require={':os_name=="nt"': ["moon"]}`), 'moon *'],
  [project(`dependencies = ["moon<2; os_name=='nt'", "moon>=2; os_name!='nt'"]`), 'moon <2 || >=2'],
  [project('dynamic = ["dependencies"]'), '?'],
  [{ ...project('dynamic = ["dependencies"]'), ...setup('install_requires=["moon"]') }, 'moon *'],
  [
    {
      ...project(
        'dynamic = ["dependencies"]\n[tool.setuptools.dynamic]\ndependencies.file = "r.txt"',
      ),
      'r.txt': 'moon>=1  # why\n-r more.txt\n',
    },
    'moon >=1; ?',
  ],
  [{ 'setup.cfg': '[metadata]\nname = tide', ...setup('install_requires=["moon"]') }, 'moon *'],
  [
    {
      'pyproject.toml': `[tool.poetry]\nname = "tide"\n[tool.poetry.dependencies]\npython = "^3.9"\nmoon = "^1.2"
sun = { version = "2.*", optional = true }\n[tool.poetry.group.test.dependencies]\ncheck = "*"`,
    },
    'python >=3.9 <4 platform; moon >=1.2 <2; sun >=2 <3 optional; check * dev',
  ],
  [gem('%w[a b].each { |name| s.add_dependency name }\ns.add_dependency "moon"'), 'moon *; ?'],
  [
    gem('=begin\ns.add_dependency "old"\n=end\nx = 4 / 2\ns.add_dependency "moon", Tide::V'),
    'moon null',
  ],
  [
    gem(`if s.respond_to? :specification_version then\ns.add_development_dependency(%q<check>, [">= 0"])
else\ns.add_dependency(%q<check>, [">= 0"])\nend`),
    'check >=0 dev',
  ],
  [mix('[deps: deps()]', 'defp deps, do: [{:moon, "1.0.0"}] ++ more(Mix.env())'), 'moon =1.0.0; ?'],
  [
    mix('[deps: deps()]', 'defp deps do\nif old?() do\n[{:moon, "1.0.0"}]\nelse\n[]\nend\nend'),
    '?',
  ],
  [mix('[app: :tide] ++ shared(1)'), '?'],
  [mix('[deps: [{:moon, System.get_env("V")}, {:sun, in_umbrella: true}]]'), 'moon null; sun null'],
  [
    {
      'project.clj': `(defproject tide "1" :parent-project {:path "parent.clj"}
        :managed-dependencies [[moon "2"]] :dependencies [[moon] [sun] [clock]])`,
      'parent.clj': '(defproject all "1" :managed-dependencies [[moon "1"] [sun "3"]])',
    },
    'moon >=2; sun >=3; clock null',
  ],
  [rock('dependencies = { "moon" }\ntable.insert(dependencies, "sun")'), 'moon *; ?'],
  [rock('dependencies = { "moon", "sun == " .. version() }'), 'moon *; ?'],
  [
    { 'Cargo.toml': '[dependencies]\nmoon = { version = "1", optional = true }' },
    'moon >=1 <2 optional',
  ],
  [
    { 'package.json': '{"dependencies": {"a": "1"}, "optionalDependencies": {"a": "2"}}' },
    'a >=2 <3 optional',
  ],
]) {
  test(`needs ${expected || 'nothing'}: ${JSON.stringify(Object.values(files))}`, async (t) => {
    const { dependencies, dependenciesUnknown, faults } = (await read(files)).contents;
    t.is(faults, undefined);
    t.is(
      [...dependencies.map(summary), ...(dependenciesUnknown ? ['?'] : [])].join('; '),
      expected,
    );
  });
}

test('a gemspec may set two fields at once', async (t) => {
  t.like(await read(gem('s.description = s.summary = "Tides"')), {
    about: { description: 'Tides' },
  });
});

test("setup.cfg's name with quotes or a comment is refused, as setuptools keeps them", async (t) => {
  for (const name of ['"tide"', 'tide # checked']) {
    const { faults } = (await read({ 'setup.cfg': `[metadata]\nname = ${name}` })).contents;
    t.regex(faults[0].message, /^setup.cfg:2: quotes and comments/);
  }
});

const npm = (fields) => ({ 'package.json': JSON.stringify({ name: 'tide', ...fields }) });
const library = { 'acme/tide.sld': '(define-library (acme tide))' };
const rocks = (...names) =>
  Object.fromEntries(names.map((name) => [`${name}.rockspec`, 'package = "a"']));

for (const [winner, files] of [
  ['pom.xml', { ...npm({ private: true, main: 'a.js' }), 'pom.xml': '<project/>' }],
  ['build.gradle', { ...npm({ main: 'index.js', devDependencies: {} }), 'build.gradle': '' }],
  ['package.json', { ...npm({ main: 'a.js' }), 'Package.swift': 'import PackageDescription' }],
  ['package.json', { ...npm({ exports: './a.js' }), ...project() }],
  ['pyproject.toml', { ...npm({}), ...project() }],
  [
    'pyproject.toml',
    { 'Cargo.toml': '[package]\npublish = false', ...project('[build-system]\nrequires = []') },
  ],
  ['setup.py', { 'pyproject.toml': '[tool.black', 'setup.cfg': '[flake8]', ...setup('') }],
  [
    null,
    { ...library, 'pyproject.toml': '[tool.ruff]', Gemfile: '', 'main.tf': 'provider "a" {}' },
  ],
  [
    'tide-1.10-1.rockspec',
    rocks('tide-1.1-1', 'tide-1.2-1', 'tide-1.9-2', 'tide-1.10-1', 'tide-cli-2-1'),
  ],
  ['tide-scm-1.rockspec', rocks('tide-scm-1', 'tide-1.2-1', 'rockspecs/tide-3-1')],
  ['rockspecs/tide-1.2-2.rockspec', rocks('rockspecs/tide-1.2-1', 'rockspecs/tide-1.2-2')],
]) {
  test(`${winner} is the manifest among ${Object.keys(files).join(', ')}`, async (t) => {
    t.is((await read(files)).contents.manifest, winner);
  });
}

test('a manifest says whether it is private, or only groups others', async (t) => {
  for (const [file, text, expected] of [
    ['pubspec.yaml', 'name: a\nversion: 1.0.0\npublish_to: none', 'isPrivate'],
    ['pubspec.yaml', 'name: a\nworkspace: [b]', 'hasMembers isWorkspaceOnly'],
    ['pubspec.yaml', 'name: a\nversion: 1.0.0\nworkspace: [b]', 'hasMembers'],
    ['mix.exs', 'def project, do: [apps_path: "apps"]', 'hasMembers isWorkspaceOnly'],
    ['mix.exs', 'def project, do: [apps_path: "apps", version: "0.7.3"]', 'hasMembers'],
    ['pyproject.toml', '[tool.uv.workspace]\nmembers = ["b"]', 'hasMembers isWorkspaceOnly'],
    ['pyproject.toml', '[project]\nname = "a"\nclassifiers = ["Private :: No"]', 'isPrivate'],
    [
      'pom.xml',
      '<project><version>1</version><modules><module>b</module></modules>',
      'hasMembers isWorkspaceOnly',
    ],
  ]) {
    const manifest = await formatOf(file).read(text, 'a', noFiles);
    const marks = ['isPrivate', 'hasMembers', 'isWorkspaceOnly'].filter((mark) => manifest[mark]);
    t.is(marks.join(' '), expected, text);
  }
});

test('however a sample is mangled, its reader returns or names a place', async (t) => {
  const signs = [
    ...'()[]{}<>"\'`\\/%#?~@:;,.=*|\n\t\0é',
    '"""',
    '#{',
    '<<A',
    '[[',
    '--',
    ' do ',
    ' end ',
    '__proto__',
  ];
  const edit = fc.tuple(fc.nat(), fc.nat(30), fc.oneof(fc.constantFrom(...signs), fc.nat()));
  const mangling = fc.array(edit, { minLength: 1, maxLength: 6 });
  for (const [pattern, sample] of Object.entries(samples)) {
    for (const edits of fc.sample(mangling, { seed: 14, numRuns: 200 })) {
      const text = edits.reduce((all, [place, length, added]) => {
        const at = place % (all.length + 1);
        // A number stands for a piece of the text itself.
        const piece = typeof added === 'string' ? added : all.substr(added % all.length, 40);
        return all.slice(0, at) + piece + all.slice(at + (length % 3 ? 0 : length));
      }, sample.text);
      firstSentence(text);
      let manifest;
      try {
        manifest = await formatOf(pattern.replace('*', 'tide')).read(text, 'tide', noFiles);
      } catch (error) {
        if (!(error instanceof TextError || error instanceof DatumError))
          t.fail(`${error.stack}\n${text}`);
      }
      const ranges = manifest?.dependencies.map(({ range }) => range) ?? [];
      t.true(
        ranges.every((range) => range === null || parseRange(range)),
        text,
      );
    }
  }
});
