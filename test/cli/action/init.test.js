import test from 'ava';
import { load } from 'js-yaml';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scaffold } from '../../../dist/cli/action/init/scaffold.js';
import { readConfig } from '../../../dist/registry/config.js';
import { tagshelf } from '../../support/command.js';
import { tempFolder, writeFiles } from '../../support/folders.js';

const WORKFLOW = '.github/workflows/crawl.yml';
const SCANNING = '.github/secret_scanning.yml';
const ACTION = ['--action', 'acme/tagshelf@v1'];
const SOURCE = 'github-org:lib-:acme';
const read = (...path) => readFileSync(join(...path), 'utf8');

test('init writes settings that load, even with every comment turned on', async (t) => {
  const cwd = tempFolder(t);
  const sources = [SOURCE, 'dir::my: #folder'];
  const { code, stdout } = await tagshelf(['init', ...sources, ...ACTION], { cwd });
  t.is(code, 0);
  t.regex(stdout, /Settings > Pages.*is a local folder.*can be moved/s);
  t.like(await readConfig(join(cwd, 'data')), { sources, mirror: true, mirrorPrivate: false });
  t.is(load(read(cwd, WORKFLOW)).jobs.crawl.steps[2].uses, 'acme/tagshelf@v1');
  t.true(load(read(cwd, SCANNING))['paths-ignore'].includes('data/content/**'));

  const all = read(cwd, 'data/registry.yml').replace(/^# (?= *\w+:( |$))/gm, '');
  writeFiles(cwd, { 'data/registry.yml': all });
  t.like(await readConfig(join(cwd, 'data')), { includePrivate: true, withdraw: ['tide@1.2'] });
});

test('init adds the workflow to settings that already list the source', async (t) => {
  const settings = `sources: ["${SOURCE}"] # mine\n`;
  const scanning = 'paths-ignore: [data/index.json]';
  const cwd = tempFolder(t, { 'data/registry.yml': settings, [SCANNING]: scanning });
  const { code, stdout } = await tagshelf(['init', SOURCE, ...ACTION], { cwd });
  t.is(code, 0);
  t.regex(stdout, /Add 'data\/content\/\*\*', 'data\/mirror\/\*\*' to paths-ignore/);
  t.is(read(cwd, SCANNING), scanning);
  t.is(read(cwd, 'data/registry.yml'), settings);
  t.regex(read(cwd, WORKFLOW), /^name: Crawl/m);
});

const refusals = [
  ['a workflow that exists', {}, 'TagshelfError', /already there/, { [WORKFLOW]: 'mine' }],
  ['other settings', {}, 'TagshelfError', /already there/, { 'data/registry.yml': 'title: A' }],
  ['no action', { action: undefined }, 'UsageError', /--action OWNER\/REPO@REF/],
  ['an action with no ref', { action: 'acme/tagshelf' }, 'UsageError', /not an action/],
  ['an action of two lines', { action: 'a/b@c\nrun: d' }, 'UsageError', /not an action/],
  ['a wrong source', { source: 'github:acme' }, 'UsageError', /not a source/],
  [
    'a password',
    { source: 'https://me:secret@127.0.0.1/a.git' },
    'UsageError',
    /^(?!.*secret).*credentials/,
  ],
  ['a data folder outside', { data: '../data' }, 'UsageError', /inside this one/],
  ['an expression for a folder', { data: '${{ x }}' }, 'UsageError', /plainly named/],
];

for (const [what, { source = SOURCE, ...options }, name, message, files = {}] of refusals) {
  test(`init refuses ${what}, and writes nothing`, async (t) => {
    const cwd = tempFolder(t, files);
    const before = readdirSync(cwd, { recursive: true });
    await t.throwsAsync(scaffold(cwd, [source], { action: ACTION[1], data: 'data', ...options }), {
      name,
      message,
    });
    t.deepEqual(readdirSync(cwd, { recursive: true }), before);
    for (const [path, text] of Object.entries(files)) t.is(read(cwd, path), text);
  });
}

test('init exits 2 for wrong arguments, and 1 for a file in its way', async (t) => {
  const cwd = tempFolder(t, { [WORKFLOW]: 'mine' });
  const wrong = await tagshelf(['init', SOURCE], { cwd });
  t.is(wrong.code, 2);
  t.regex(wrong.stderr, /--action OWNER\/REPO@REF/);
  const blocked = await tagshelf(['init', SOURCE, ...ACTION], { cwd });
  t.is(blocked.code, 1);
  t.regex(blocked.stderr, /already there/);
});
