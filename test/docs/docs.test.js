import test from 'ava';
import { slug } from 'github-slugger';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { exitCodes } from '../../dist/cli/exit-codes.js';
import * as library from '../../dist/index.js';
import { configKeys } from '../../dist/registry/config.js';
import { parseIndex } from '../../dist/registry/index-file.js';
import { problemCodes } from '../../dist/registry/problems.js';
import { indexJsonSchema } from '../../dist/registry/schema.js';
import { commandReference, commands } from '../../scripts/command-reference.js';
import { projectRoot } from '../support/folders.js';

const read = (path) => readFileSync(join(projectRoot, path), 'utf8');
const pages = [
  'README.md',
  'CONTRIBUTING.md',
  'SECURITY.md',
  ...readdirSync(join(projectRoot, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const rowsOf = (page) =>
  [...read(page).matchAll(/^\| `?([\w-]+)`? +\|/gm)].map(([, first]) => first);
const withoutCode = (text) => text.replace(/^```[^]*?^```/gm, '');

test('each problem code has a row, and each row a code', (t) => {
  const documented = rowsOf('docs/problems.md').filter((cell) => /^[a-z]/.test(cell));
  t.deepEqual(documented.sort(), [...problemCodes]);
});

test('each setting and each exit code has a row', (t) => {
  t.deepEqual(
    configKeys.filter((key) => !rowsOf('docs/settings.md').includes(key)),
    [],
  );
  t.deepEqual(
    Object.values(exitCodes).filter((code) => !rowsOf('docs/commands.md').includes(`${code}`)),
    [],
  );
});

test('each field of the index is documented, and the example is a valid index', (t) => {
  const page = read('docs/index-format.md');
  const fields = [];
  JSON.parse(
    indexJsonSchema(),
    (key, value) => (key === 'properties' && fields.push(...Object.keys(value)), value),
  );
  t.true(fields.includes('movedTo'));
  t.deepEqual(
    fields.filter((field) => !page.includes(`\`${field}\``)),
    [],
  );
  t.is(parseIndex(/```json\n([^]*?)```/.exec(page)[1], 'the example').packages.length, 1);
});

test('each export of the library is documented', (t) => {
  t.deepEqual(
    Object.keys(library).filter((name) => !read('docs/library.md').includes(`\`${name}`)),
    [],
  );
});

test('each command and flag is documented, as its help describes it', async (t) => {
  t.is(read('docs/commands.md'), await commandReference(), 'Run "npm run docs".');
  t.true(commands.length > 10);
  for (const command of commands) {
    t.regex(read('docs/commands.md'), new RegExp(`tagshelf (\\w+ )?${command.name()}\\b`));
    const parts = [command, ...command.registeredArguments, ...command.options];
    const undocumented = parts.filter(
      (part) =>
        !(part === command ? part.description() : part.description) ||
        (part.long && !read('docs/commands.md').includes(part.long)),
    );
    t.deepEqual(
      undocumented.map((part) => part.name()),
      [],
      command.name(),
    );
  }
});

test('no link is broken, and the README lists every page', (t) => {
  const anchorsOf = (page) =>
    [...withoutCode(read(page)).matchAll(/^#+ (.*)/gm)].map(([, title]) => slug(title));
  for (const page of pages) {
    const prose = withoutCode(read(page)).replace(/`[^`\n]*`/g, '');
    for (const [link, path, anchor] of prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = path ? join(dirname(page), path) : page;
      const leads =
        existsSync(join(projectRoot, target)) && (!anchor || anchorsOf(target).includes(anchor));
      t.true(leads, `${page}: ${link}`);
    }
  }
  t.deepEqual(
    pages.slice(1).filter((page) => !read('README.md').includes(`(${page})`)),
    [],
  );
});
