// Run by limits.test.js under a small heap. Prints the first fault of each input, or null.
import { read } from './snapshot.js';

const MB = 1024 * 1024;
const filled = (head, unit, tail = '') => head + unit.repeat((MB - 100) / unit.length) + tail;
const numbered = (amount, make) => Array.from({ length: amount }, (_, n) => make(n));
const exportsOf = (amount, prefix) => `(export ${numbered(amount, (n) => prefix + n).join(' ')})`;

const inputs = {
  'nested lists': () => ({ pkgfile: filled('', '(') }),
  'nested comments': () => ({ pkgfile: filled('', '#|') }),
  'nested JSON': () => ({ 'package.json': filled('{"a":', '[') }),
  'nested YAML': () => ({ 'package.yml': filled('a: ', '[') }),
  'nested TOML': () => ({ 'Cargo.toml': filled('a = ', '[') }),
  'YAML aliases': () => ({
    'package.yml': `a0: &a0 [x]\n${numbered(30, (n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`).join('\n')}`,
  }),
  'doubling definitions': () => ({
    'info.rkt': `#lang info\n(define a0 1)${numbered(60, (n) => `(define a${n + 1} (list a${n} a${n}))`).join('')}(define license a60)`,
  }),
  'nested program': () => ({ 'mix.exs': filled('', '[') }),
  'doubling lists': () => ({
    'setup.py': `import setuptools\na0 = ["x"]\n${numbered(60, (n) => `a${n + 1} = a${n} + a${n} + a${n}\n`).join('')}setup(install_requires=a12 + a60)`,
  }),
  'many tokens': () => ({ 'a.gemspec': filled('Specification.new(', 'a, ', ')') }),
  'long indent': () => ({ 'pyproject.toml': filled('', ' ') }),
  'many atoms': () => ({ pkgfile: filled('(package (keywords ', 'a ', '))') }),
  'many quotes': () => ({ pkgfile: filled('(package (keywords ', "'a", '))') }),
  'many constraints': () => ({
    pkgfile: filled('(package (dependencies (a ', '(or v1 v2)', ')))'),
  }),
  'many YAML items': () => ({ 'package.yml': filled('keywords: [', 'a,', ']') }),
  'many dependencies': () => ({
    pkgfile: `(package (dependencies ${numbered(100_000, (n) => `d${n}`).join(' ')}))`,
  }),
  'long number': () => ({ pkgfile: filled('(package (version ', '1', 'x))') }),
  'long address': () => ({ 'package.json': filled('{"description":"', 'a_at_a.', '"}') }),
  'blank lines': () => ({
    'package.scm': filled('', ' \n'),
    'a.meta': filled('', ' \n'),
    'a.scm': filled('', '\n'),
  }),
  'definitions on one line': () => ({ 'a.scm': filled('(define-module (a))', '(define(f)1)') }),
  'a long comment': () => ({
    'a.el': filled(';; Version: 1\n', ';; a\n', "(defun f ())(provide 'a)"),
  }),
  'a chain of re-exports': () => ({
    'info.rkt': '#lang info',
    ...Object.fromEntries(
      numbered(1000, (n) => [
        `m${n}.rkt`,
        `(require "m${n + 1}.rkt") (provide x${n} (all-from-out "m${n + 1}.rkt"))`,
      ]),
    ),
  }),
  'many exports': () => ({ 'a.sld': `(define-library (a) ${exportsOf(100_000, 'x')})` }),
  'shared includes': () => ({
    'all.inc': exportsOf(19_000, 'x'),
    ...Object.fromEntries(
      numbered(1000, (n) => [
        `m${n}.sld`,
        `(define-library (m${n}) (include-library-declarations "all.inc"))`,
      ]),
    ),
  }),
};

const faults = {};
for (const [name, make] of Object.entries(inputs)) {
  faults[name] = (await read(make(), { withApi: true })).contents.faults?.[0].message ?? null;
}
console.log(JSON.stringify(faults));
