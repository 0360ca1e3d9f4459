const ADA = 'Adé Example <ada@example.org>';
const person = { description: 'Tide tables', license: 'MIT', authors: ['Adé Example'] };

const yaml = {
  text: `version: 1.10
description: Tide tables
license: MIT
keywords: [sea]
authors: ${ADA}
homepage: https://example.org/tide
dependencies:
  moon: ^1.2
  clock:
  sun: { url: "https://example.org/acme/sun.git", ref: v2.0 }
devDependencies: [check >=1]
`,
  broken: 'description: Tide\nlicense: [MIT\n',
  about: { ...person, keywords: ['sea'], homepage: 'https://example.org/tide' },
  needs: ['moon >=1.2 <2', 'clock *', 'sun =2.0 https://example.org/acme/sun.git', 'check >=1 dev'],
};

const notRead = { version: null, about: {}, needs: [], isNotRead: true };
const gradle = { ...notRead, text: 'plugins { id("java") } // Marées\n' };

/**
 * One entry a format, under its `file`. `text` declares version 1.10 if the format has versions,
 * `broken` has an error on its second line or later, and `other` only shares the name.
 */
export const samples = {
  'package.yml': { ...yaml, other: 'enforce_dependencies: true\ndependencies: [packs/a]\n' },
  'package.yaml': { ...yaml, other: 'name: tide\nlibrary:\n  source-dirs: src\n' },
  'package.oftd': {
    text: `(name tide) (version "1.10") (authors "${ADA}") (license "MIT") (components (library))
(dependencies (moon (version "0.3.0") (git "https://example.org/acme/moon.git")))`,
    broken: '(name tide)\n(version "1.0.0"',
    name: 'tide',
    about: { license: 'MIT', authors: person.authors },
    needs: ['moon >=0.3.0 <0.4 https://example.org/acme/moon.git'],
  },
  pkgfile: {
    text: `(package (version v1.10) (author "Adé Example <ada at example dot org>")
  (description "Tide tables") (description "Ignored") (license MIT) (keywords sea i/o) (unknown 1)
  (dependencies moon (clock (>= v1.4) (< v2))))`,
    broken: '(package\n  (dependencies (("moon"))))',
    other: '# Description: Tides\nname=tide\nbuild() { make; }\n',
    about: { ...person, keywords: ['sea', 'i/o'] },
    needs: ['moon *', 'clock >=1.4 <2'],
  },
  'gerbil.pkg': {
    text: ';; Marées\n(package: acme depend: ("example.org/acme/moon@v1.1" "example.org/acme/sun@main"))',
    broken: '(package: acme\n depend:)',
    version: null,
    about: {},
    needs: [
      'example.org/acme/moon >=1.1 https://example.org/acme/moon',
      'example.org/acme/sun null https://example.org/acme/sun',
    ],
  },
  'Akku.manifest': {
    text: `#!r6rs
(import (akku format manifest))
(akku-package ((acme tide) "1.10") (synopsis "Tide tables") (authors "${ADA}") (license "MIT")
  (depends ("moon" ">=1.1.0 <2.0.0") ((acme clock) "^0.2.0")) (depends/dev ("check" "~1.0")))`,
    broken: '#!r6rs\n(akku-package "tide")',
    name: 'acme/tide',
    about: person,
    needs: ['moon >=1.1.0 <2.0.0', 'acme/clock >=0.2.0 <0.3', 'check >=1.0 <1.1 dev'],
  },
  'package.scm': {
    text: `(package (name tide) (version 1.10) (license "MIT") (authors "${ADA}") (tags "sea")
  (description "Tide tables") (dependencies moon (srfi 1)) (test-dependencies ()))`,
    broken: '; Tide\n(package (name tide)',
    other: '(define (package-name package)\n  (car package)',
    name: 'tide',
    about: { ...person, keywords: ['sea'] },
    needs: ['moon *', 'srfi/1 *'],
  },
  '.snow-repo.scm': {
    text: `(repository (package (version "1.10") (license 'MIT) (authors "${ADA}") (description "Tide tables")
  (library (name (acme tide)) (depends (scheme base) (acme moon) (acme tide core)))
  (library (name (acme tide core)))
  (library (name (acme tide-test)) (use-for test) (depends (acme check) (acme moon)))))`,
    broken: '\n(repository)',
    name: 'acme/tide',
    about: person,
    needs: ['scheme/base * platform', 'acme/moon *', 'acme/check * dev'],
  },
  '*.egg': {
    text: `((synopsis "Tide tables") (author "${ADA}") (license "MIT") (category math) (version "1.10")
 (dependencies (chicken "5.2") srfi-1 (moon 1.10)) (test-dependencies test))`,
    broken: ';; Tide\n(synopsis "Tide tables")',
    other: 'PK\x03\x04',
    name: 'tide',
    about: { ...person, keywords: ['math'] },
    needs: ['chicken >=5.2 platform', 'srfi-1 *', 'moon >=1.10', 'test * dev'],
  },
  '*.meta': {
    text: '((synopsis "Tide tables") (author "[[/users/ada|Adé Example]]") (license "MIT") (needs moon) (test-depends test))',
    broken: '(\n(synopsis "Tide))',
    other: 'fileFormatVersion: 2\nguid: 0a1b\n',
    name: 'tide',
    version: null,
    about: person,
    needs: ['moon *', 'test * dev'],
  },
  'config.scm': {
    text: `; Marées
(sphere: "tide")
(dependencies: (tables (include (core: macros)) (cond-expand (debug (load (moon: phase version: (debug)) (= util))))))`,
    broken: '(sphere: "tide")\n(dependencies: (',
    other: '(define port 8080',
    name: 'tide',
    version: null,
    about: {},
    needs: ['core *', 'moon *'],
  },
  'info.rkt': {
    text: `#lang info
(define collection "net")
(define version "1.10")
(define pkg-desc "Tide tables")
(define pkg-authors '("${ADA}"))
(define common '(["base" #:version "8.0"]))
(define deps (append common '(["moon-lib" #:platform unix #:version "1.1"] ("sun" "2"))
                     (list "https://example.org/acme/clock.git")))
(define build-deps '("check"))
(define license '(MIT OR ISC))`,
    broken: '#lang info\n(define deps (if (unix?) one other))',
    other: '#lang racket\n(define deps 1)',
    about: { ...person, license: 'MIT OR ISC' },
    needs: [
      'base >=8.0 platform',
      'moon-lib >=1.1',
      'sun >=2',
      'clock * https://example.org/acme/clock.git',
      'check * dev',
    ],
  },
  '*.asd': {
    text: `#+sbcl (require :sb-posix) #.(setup)
(defsystem "tide/test" :depends-on (:tide :check))
(ASDF:DEFSYSTEM #:Tide :version "1.10" :licence "MIT" :description "Tide tables" :author ("${ADA}")
  :long-description #.(read-it) :depends-on (:Moon (:version "clock" "1.1") #+sbcl "sb-posix" "uiop"))`,
    broken: '(defsystem :tide\n  :depends-on (:moon',
    other: 'A sample analysis',
    name: 'tide',
    about: person,
    needs: ['moon *', 'clock >=1.1', 'sb-posix * platform', 'uiop * platform', 'check * dev'],
  },
  'module.l': {
    text: `[de MODULE_INFO ("name" "tide") ("version" "1.10") ("summary" "Tide tables") # a (comment
  ("author" "${ADA}") ("license" "MIT")
  ("requires" ("moon" "v1.1.0" "https://example.org/acme/moon.git") ]`,
    broken: '[de MODULE_INFO\n ("name" "tide',
    other: '(de main () (bye))',
    name: 'tide',
    about: person,
    needs: ['moon =1.1.0 https://example.org/acme/moon.git'],
  },
  'project.clj': {
    text: `(def least "1.1") ; Marées
(defproject acme/tide "1.10" :description "Tide tables" :license {:name "MIT", :url "https://example.org"}
  :dependencies [[org.clojure/clojure "1.9.0"] [moon ~least] #_[no "1"] ^:inline [sun "[1.0,2.0-RC1)"]]
  :profiles {:dev {:dependencies [[check "1" :exclusions [x]]] :jvm-opts ^:replace []}})`,
    broken: '(defproject tide "1"\n  :dependencies [[moon "1"])',
    other: '(ns project)',
    name: 'acme/tide',
    about: { description: 'Tide tables', license: 'MIT' },
    needs: [
      'org.clojure/clojure >=1.9.0 platform',
      'moon >=1.1',
      'sun >=1.0 <2.0-rc.1',
      'check >=1 dev',
    ],
  },
  'deps.edn': {
    text: `; Marées
{:deps {acme/moon {:mvn/version "1.1"}, io.github.acme/sun {:git/tag "v2.0" :git/sha "0a1b2c3"}
        acme/clock {:local/root "../clock"}}
 :aliases {:test {:extra-deps {acme/check {:mvn/version "RELEASE"}}} :build {:deps {no/no {}}}}}`,
    broken: '{:deps\n  {acme/moon "1.1"}}',
    version: null,
    about: {},
    needs: [
      'acme/moon >=1.1',
      'io.github.acme/sun =2.0 https://github.com/acme/sun',
      'acme/clock null',
      'acme/check * dev',
    ],
  },
  'project.janet': {
    text: `(def version "1.10") #{ a (comment
(declare-project :name "tide" :version version :description \`\`Tide tables\`\` :license "MIT" :author "${ADA}"
  :dependencies @["moon" "https://example.org/acme/clock.git" {:url "https://example.org/acme/sun" :tag "v2.0"}])
(build ;files |(print $))`,
    broken: '(declare-project\n  name "tide")',
    name: 'tide',
    about: person,
    needs: [
      'moon *',
      'clock * https://example.org/acme/clock.git',
      'sun =2.0 https://example.org/acme/sun',
    ],
  },
  'Cargo.toml': {
    text: `[package]
name = "tide"
version.workspace = true
description = "Tide tables"
license = "MIT"
authors = ["${ADA}"]
[workspace.package]
version = "1.10"
[workspace.dependencies]
sun = "2"
[dependencies]
moon = "0.3"
sun.workspace = true
time = { package = "clock", git = "https://example.org/acme/clock", branch = "main" }
[target.'cfg(unix)'.dev-dependencies]
check = { version = "=1.0.0" }
`,
    broken: '[package]\nname = tide\n',
    name: 'tide',
    about: person,
    needs: [
      'moon >=0.3 <0.4',
      'sun >=2 <3',
      'clock null https://example.org/acme/clock',
      'check =1.0.0 dev',
    ],
  },
  'shard.yml': {
    text: `name: tide
version: 1.10
description: |
  Tide
  tables
license: MIT
authors:
  - ${ADA}
dependencies:
  moon: { github: acme/moon, version: ~> 1.8.1 }
development_dependencies:
  check: { gitlab: acme/check }
`,
    broken: 'name: tide\ndependencies: moon\n',
    name: 'tide',
    about: person,
    needs: [
      'moon >=1.8.1 <1.9 https://github.com/acme/moon',
      'check * https://gitlab.com/acme/check dev',
    ],
  },
  'composer.json': {
    text: `{"name": "acme/tide", "version": "1.10", "description": "Tide tables", "license": ["MIT"],
"authors": [{"name": "Adé Example", "email": "ada@example.org"}], "require-dev": [],
"require": {"php": ">=8.1", "ext-json": "*", "php-http/moon": "~1.2", "acme/sun": "dev-main"}}`,
    broken: '{\n"name": "acme/tide",\n}',
    name: 'acme/tide',
    about: person,
    needs: ['php >=8.1 platform', 'ext-json * platform', 'php-http/moon >=1.2 <2', 'acme/sun null'],
  },
  'go.mod': {
    text: `// Marées
module "example.org/acme/tide/v2"

go 1.21

require example.org/acme/moon v0.3.0
require (
	example.org/acme/sun/v3 v3.1.0 // why
	example.org/acme/old v2.0.0+incompatible
	example.org/acme/clock v0.0.0-20200102030405-0123456789ab
	example.org/acme/star v1.0.0 // indirect
)
exclude example.org/acme/moon v0.4.0
`,
    broken: 'module example.org/acme/tide\nrequire example.org/acme/moon\n',
    other: '// Keeps this folder out of the module.\n',
    name: 'example.org/acme/tide/v2',
    version: null,
    about: {},
    needs: [
      'go >=1.21 platform',
      'example.org/acme/moon >=0.3.0 <2',
      'example.org/acme/sun/v3 >=3.1.0 <4',
      'example.org/acme/old >=2.0.0',
      'example.org/acme/clock null',
    ],
  },
  'pyproject.toml': {
    text: `[project]
name = "Tide"
version = "1.10"
description = "Tide tables"
license = { text = "MIT" }
authors = [{ name = "Adé Example", email = "ada@example.org" }]
requires-python = ">=3.9"
dependencies = [
  "moon[full] ~= 1.2",
  "clock; os_name == 'nt'",
  "sun @ git+https://user:secret@example.org/acme/sun.git@v2.0",
]
optional-dependencies = { plot = ["chart==2.*"], all = ["tide[plot]"] }
[dependency-groups]
test = ["check>=1.0rc1", { include-group = "lint" }]
`,
    broken: '[project]\nname = "tide"\ndependencies = ["moon 1.2"]\n',
    other: '[build-system]\nrequires = ["setuptools"]\n[tool.black]\nline-length = 100\n',
    name: 'Tide',
    about: person,
    needs: [
      'python >=3.9 platform',
      'moon >=1.2 <2',
      'sun =2.0 https://example.org/acme/sun.git',
      'clock *',
      'chart >=2 <3 optional',
      'check >=1.0-rc.1 dev',
    ],
  },
  'setup.cfg': {
    text: `[metadata]
name = tide
version = 1.10
description = Tide tables
author = Adé Example
author_email = ada@example.org
classifiers =
    License :: OSI Approved :: MIT
[options]
install_requires =
    # Why
    moon >= 1.2, != 1.5.*
    clock
[options.extras_require]
plot = chart
`,
    broken: '[metadata]\nname tide\n',
    other: '[flake8]\nmax-line-length = 100\n[metadata]\nlicense_file = LICENSE\n',
    name: 'tide',
    about: person,
    needs: ['moon >=1.2 <1.5 || >=1.6', 'clock *', 'chart * optional'],
  },
  'setup.py': {
    text: `from setuptools import setup
VERSION = '1.10'  # isn't computed
NEEDS = ["moon>=1.2"]
setup(
    name="tide", version=VERSION, description=("Tide " 'tables'), license="MIT",
    author="Adé Example", author_email="ada@example.org", long_description=open("README").read(),
    install_requires=NEEDS + ["clock"], extras_require={"plot": ["chart"]}, tests_require="check",
)
`,
    broken: 'from setuptools import setup\nsetup(name="tide"\n',
    other: 'def setup():\n    print("Ready")\nsetup()\n',
    name: 'tide',
    about: person,
    needs: ['moon >=1.2', 'clock *', 'chart * optional', 'check * dev'],
  },
  '*.gemspec': {
    text: `# It's a gem
VERSION = "1.10".freeze
Gem::Specification.new do |s|
  s.name, s.platform = "ignored", "ruby"
  s.name = %q{tide}
  s.version = VERSION
  s.description = <<~TEXT.strip
    Tide
    tables
  TEXT
  s.licenses = %w[MIT]
  s.authors = ["Adé Example"]
  s.email = "ada@example.org"
  s.files = \`git ls-files\`.split($/).grep(/^(lib|it's)/).reject { |f| f.match(%r{^(test)/}) }
  s.required_ruby_version = Gem::Requirement.new(">= 3.0")
  s.add_dependency "moon", "~> 1.2",
    ">= 1.2.3"
  s.add_runtime_dependency("clock", [">= 1.0.0.rc1"]) if RUBY_VERSION < "3.4"
  s.add_dependency "sun", "= #{s.version}"
  s.add_development_dependency 'check'
end
`,
    broken: 'Gem::Specification.new do |s|\n  s.name = "tide\nend\n',
    other: '--- !ruby/object:Gem::Specification\nname: tide\n',
    name: 'tide',
    about: person,
    needs: [
      'ruby >=3.0 platform',
      'moon >=1.2 <2 >=1.2.3',
      'clock >=1.0.0-rc.1',
      'sun null',
      'check * dev',
    ],
  },
  'mix.exs': {
    text: `defmodule Tide.MixProject do
  @moduledoc ~S'''
  It's (not code
  '''
  use Mix.Project
  @version "1.10"

  def project do
    [app: :tide, version: @version, elixir: "~> 1.14", description: description(),
     deps: deps(), package: package(), docs: [source_ref: "v#{@version}"]]
  end

  defp description, do: "Tide " <> "tables"
  defp package(), do: %{licenses: ~w(MIT), maintainers: ["${ADA}"]}

  defp deps() do
    [
      {:moon, "~> 1.2 or == 2.0.0"},
      {:sun, github: "acme/sun", tag: "v2.0.0"},
      {:time, ">= 1.0.0", [hex: :clock, optional: true]},
      {:check, "~> 0.3.1", only: [:dev, :test], runtime: false}
    ]
  end
end
`,
    broken: 'def project do\n  [app: :tide\nend\n',
    name: 'tide',
    about: person,
    needs: [
      'elixir >=1.14 <2 platform',
      'moon >=1.2 <2 || =2.0.0',
      'sun =2.0.0 https://github.com/acme/sun',
      'clock >=1.0.0 optional',
      'check >=0.3.1 <0.4 dev',
    ],
  },
  'gleam.toml': {
    text: `name = "tide" # Marées
version = "1.10"
description = "Tide tables"
licences = ["MIT"]
gleam = ">= 1.4.0"
[dependencies]
moon = ">= 0.34.0 and < 2.0.0"
sun = { git = "https://example.org/acme/sun", ref = "v2.0.0" }
[dev-dependencies]
check = { path = "../check" }
`,
    broken: 'name = "tide"\n[dependencies\n',
    name: 'tide',
    about: { description: 'Tide tables', license: 'MIT' },
    needs: [
      'gleam >=1.4.0 platform',
      'moon >=0.34.0 <2.0.0',
      'sun =2.0.0 https://example.org/acme/sun',
      'check null dev',
    ],
  },
  'pubspec.yaml': {
    text: `name: tide
version: 1.10
description: Tide tables
author: ${ADA}
topics: [sea]
environment: { sdk: '>=2.12.0 <4.0.0' }
dependencies:
  flutter: { sdk: flutter }
  moon: ^0.0.3+1
  clock:
  sun:
    git: { url: https://example.org/acme/sun.git, ref: v2.0.0 }
dev_dependencies:
  check: any
`,
    broken: 'name: tide\ndependencies: moon\n',
    name: 'tide',
    about: { description: 'Tide tables', keywords: ['sea'], authors: person.authors },
    needs: [
      'dart >=2.12.0 <4.0.0 platform',
      'flutter * platform',
      'moon >=0.0.3.1 <0.1',
      'clock *',
      'sun =2.0.0 https://example.org/acme/sun.git',
      'check * dev',
    ],
  },
  '*.rockspec': {
    text: `local name = "tide" -- it's a rock
package = name
version = ("%s-%s"):format("scm", 1)
--[==[ dependencies = { "old" ]==]
description = { summary = [[Tide tables]], license = 'MIT'; maintainer = "${ADA}" }
dependencies = {
  "lua >= 5.1, < 5.5", "acme/moon ~> 1.2", "sun 2.0-1",
  platforms = { unix = { "clock" } },
}
test_dependencies = { "check" }
`,
    broken: 'package = "tide"\ndependencies = { "moon"\n',
    other: '-- A template\n',
    name: 'tide',
    version: null,
    about: person,
    needs: [
      'lua >=5.1 <5.5 platform',
      'moon >=1.2 <1.3',
      'sun =2.0.0.0.1',
      'clock *',
      'check * dev',
    ],
  },
  'build.zig.zon': {
    text: `.{
    .name = .tide, // Marées, "tides
    .version = "1.10",
    .minimum_zig_version = "0.14.0",
    .dependencies = .{
        .moon = .{ .url = "https://example.org/acme/moon/archive/refs/tags/v1.2.0.tar.gz", .hash = "1220" },
        .@"big-sun" = .{ .url = "git+https://example.org/acme/sun?ref=main#0123abc", .lazy = true },
        .clock = .{ .path = "../clock" },
    },
    .paths = .{""},
}
`,
    broken: '.{\n    .dependencies = .{ "moon" },\n}\n',
    name: 'tide',
    about: {},
    needs: [
      'zig >=0.14.0 platform',
      'moon =1.2.0 https://example.org/acme/moon',
      'big-sun null https://example.org/acme/sun optional',
      'clock null',
    ],
  },
  '*.el': {
    text: `;;; tide.el --- Tide tables  -*- lexical-binding: t -*-
;; Author: ${ADA}
;; Version: 1.10
;; Package-Requires: ((emacs "27.1")
;;                    (moon "1.1pre2") sun)
;; Keywords: sea, astronomy
;; SPDX-License-Identifier: MIT
;;; Code:
;; Version: 2`,
    broken: ';; Version: 1\n;; Package-Requires: ((moon 1.1))',
    other: '(setq tab-width 2)',
    name: 'tide',
    about: { ...person, keywords: ['sea', 'astronomy'] },
    needs: ['emacs >=27.1 platform', 'moon >=1.1-rc.2', 'sun *'],
  },
  'package.json': {
    text: `{"name": "@acme/tide", "version": "1.10", "description": "Tide tables", "license": {"type": "MIT"},
"author": "${ADA} (https://example.org)", "keywords": "sea, moon",
"dependencies": {"moon": "^1.2.0", "sun": "acme/sun#v2.0", "time": "npm:clock@~1.1", "old": "latest",
  "star": "git+https://user:secret@example.org/acme/star.git#semver:^3"},
"peerDependencies": {"sea": "2", "lake": "1"}, "peerDependenciesMeta": {"lake": {"optional": true}},
"devDependencies": {"sea": "2.1.0", "check": ""}}`,
    broken: '{\n"dependencies": {"moon": {}}}',
    name: '@acme/tide',
    about: { ...person, keywords: ['sea', 'moon'] },
    needs: [
      'moon >=1.2.0 <2',
      'sun =2.0 https://github.com/acme/sun',
      'clock >=1.1 <1.2',
      'old null',
      'star >=3 <4 https://example.org/acme/star.git',
      'sea >=2 <3',
      'lake >=1 <2 optional',
      'check * dev',
    ],
  },
  'pom.xml': {
    ...notRead,
    text: `<?xml version="1.0"?>
<project xmlns="urn:pom">
  <parent><artifactId>sea</artifactId><version>3</version><relativePath/></parent>
  <!-- <artifactId>old</artifactId> -->
  <artifactId>tide</artifactId>
  <version>1.10</version>
  <description><![CDATA[Tide tables]]></description>
  <url>\${site}</url>
  <licenses><license><name>MIT</name></license></licenses>
  <developers><developer><name>Adé Example</name><email>ada@example.org</email></developer></developers>
</project>
`,
    other: '<poem/>',
    name: 'tide',
    version: '1.10',
    about: person,
  },
  'build.gradle.kts': gradle,
  'build.gradle': gradle,
  'settings.gradle.kts': gradle,
  'settings.gradle': gradle,
  'Package.swift': {
    ...notRead,
    text: 'import PackageDescription\nlet package = Package(\n  name: "Tide"\n)\n',
    other: 'struct Package {}\n',
    name: 'Tide',
  },
  '*.nimble': {
    ...notRead,
    text: 'author = "Adé Example"\ndescription = "Tide tables"\nlicense = "MIT" # why\nrequires "moon"\n',
    name: 'tide',
    about: person,
  },
  '*.tf': { ...notRead, text: 'variable "harbour" {}\noutput "height" { value = 1 }\n' },
};
