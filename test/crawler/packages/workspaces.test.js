import test from 'ava';
import { startRegistry } from '../../support/registry.js';
import { Repository } from '../../support/repository.js';

const gem = (name, before, body = '') =>
  `${before}\nGem::Specification.new do |s|\ns.name = "${name}"\ns.version = V\n${body}\nend`;
const python = (name, tool) =>
  `[build-system]\nbuild-backend = "flit_core"\n[project]\nname = "${name}"\ndynamic = ["version"]\n${tool}`;
const mix = (fields) => `def project, do: [${fields}]`;
const pom = (name, rest = '') =>
  `<project><artifactId>${name}</artifactId><version>2.1.0</version>${rest}</project>`;

// Each package is its name, its folder and its declared name, at 2.1.0.
for (const [title, tag, files, expected] of [
  [
    'gems whose versions stand in other files',
    'v2.1.0',
    {
      VERSION: '2.1.0\n',
      'tide.gemspec': gem('tide', '', 's.add_dependency "moon"'),
      'moon/moon.gemspec': gem(
        'moon',
        'V = File.read(File.expand_path("../../VERSION", __FILE__))',
      ),
      'tide-web/tide-web.gemspec': gem('tide-web', 'require "web/version"'),
      'tide-web/lib/web/version.rb': 'module Web\n  VERSION = "2.1.0".freeze\nend',
      'tide-old/tide-old.gemspec': gem('tide-old', 'require_relative "version"'),
      'tide-old/version.rb': 'VERSION = "1.0.0"',
    },
    ['moon moon moon', 'tide . tide', 'tide-web tide-web tide-web'],
  ],
  [
    "Python's dynamic versions",
    'v2.1.0',
    {
      'pyproject.toml': '[tool.uv.workspace]\nmembers = ["*"]',
      'a/pyproject.toml': python('by-hatch', '[tool.hatch.version]\npath = "about.py"'),
      'a/about.py': '__version__: str = "2.1.0"',
      'b/pyproject.toml': python('by-flit', ''),
      'b/src/by_flit/__init__.py': "__version__ = '2.1.0'",
      'c/setup.cfg': '[metadata]\nname = by-attr\nversion = attr: c.about.VERSION',
      'c/c/about.py': 'VERSION = "2.1.0"',
      'd/pyproject.toml': python('d', ''),
      'd/d.py': '__version__ = "2.1.0"\nif old:\n  __version__ = "1.0.0"',
    },
    ['by-attr c by-attr', 'by-flit b by-flit', 'by-hatch a by-hatch'],
  ],
  [
    'a root that only its name shows to be no package',
    'v2.1.0',
    {
      'mix.exs': mix('app: :tide_root, version: "0.1.0"'),
      VERSION: '2.1.0',
      'tide/mix.exs': mix('app: :tide, version: "2.1.0"'),
      'moon/mix.exs': mix('app: :moon, version: File.read!("../VERSION")'),
    },
    ['moon moon moon', 'tide tide tide'],
  ],
  [
    'a Clojure group with a dot',
    '2.1.0',
    {
      'project.clj': '(defproject sea/tide-parent "2.1.0")',
      'modules/moon/project.clj': '(defproject org.sea/moon "2.1.0")',
      'modules/tide/project.clj': '(defproject sea/tide "2.1.0")',
    },
    ['org.sea-moon modules/moon org.sea/moon', 'tide modules/tide sea/tide'],
  ],
  [
    "a tag named after Maven's parent",
    'tide-parent-2.1.0',
    {
      'pom.xml': pom('tide-parent', '<modules><module>tide</module></modules>'),
      'tide/pom.xml': pom('tide'),
      'moon/pom.xml': pom('moon'),
    },
    ['moon moon moon', 'tide tide tide'],
  ],
  [
    "a folder for Go's major version",
    'v2.1.0',
    { 'go.mod': 'module example.org/tide', 'v2/go.mod': 'module example.org/tide/v2' },
    ['tide . example.org/tide/v2'],
  ],
]) {
  test(`a workspace with ${title}`, async (t) => {
    const { github, crawl, index, problems } = await startRegistry(t);
    github.add('acme/lib-tide', Repository.of({ [tag]: files }));
    await crawl();
    const found = index().packages.map(({ name, versions: [release] }) => {
      t.is(release.version, '2.1.0');
      return `${name} ${release.directory ?? '.'} ${release.declaredName}`;
    });
    t.deepEqual(found, expected);
    t.deepEqual(problems(), []);
  });
}
