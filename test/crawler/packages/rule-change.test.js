import test from 'ava';
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot, readJson, writeFiles } from '../../support/folders.js';
import { startRegistry } from '../../support/registry.js';
import { npm, startMonorepo, workspace } from './monorepos.js';

async function warningsOf(crawl, options) {
  const warnings = [];
  await crawl({
    ...options,
    onProgress: ({ kind, message }) => kind === 'warning' && warnings.push(message),
  });
  return warnings;
}

const pins = ({ packages }) =>
  packages.flatMap(({ name, versions }) =>
    versions.map(({ version, commit, tree, directory, withdrawn }) =>
      [name, version, commit, tree, directory, withdrawn].join(),
    ),
  );

test('the first release’s index keeps its rule, and its crawl says what auto would do', async (t) => {
  const { data, add, crawl, pkg, index, configure } = await startRegistry(t);
  const fixture = join(projectRoot, 'test/fixtures/format-1');
  cpSync(fixture, data, { recursive: true });
  t.is(readJson(fixture, 'index.json').tags, undefined);
  configure('');
  add('new', '7.0').git.release('7.1');
  for (let crawls = 0; crawls < 2; crawls++) {
    const warnings = await warningsOf(crawl, { allowRemovals: true });
    t.is(warnings.length, 1);
    t.regex(warnings[0], /^"tags: auto" in registry\.yml would list more/);
    t.is(pkg('new').latest, '7.0');
  }
  configure('tags: v');
  t.deepEqual(await warningsOf(crawl), []);
  await crawl({ tags: 'auto' });
  t.is(pkg('new').latest, '7.1');
  t.is(index().tags, 'auto');
});

test('a crawl says when bareTags overrules the rule of its index', async (t) => {
  const { add, crawl, configure } = await startRegistry(t);
  add('tide', '1.0');
  await crawl({ tags: 'auto' });
  configure('bareTags: true');
  t.regex((await warningsOf(crawl)).join(), /^bareTags and --bare-tags imply "tags: v"/);
  configure('bareTags: true\ntags: auto');
  t.deepEqual(await warningsOf(crawl), []);
});

test('bareTags on a new index means what it always has', async (t) => {
  const releases = { '1.0.0': workspace({ tide: '1.0.0', moon: '1.0.0' }) };
  const [bare, strict] = [await startMonorepo(t, releases), await startMonorepo(t, releases)];
  await bare.crawl({ bareTags: true });
  t.deepEqual(bare.listed(), { sea: '1.0.0' });
  strict.configure('bareTags: false');
  await strict.crawl();
  t.deepEqual(strict.listed(), { sea: '' });
});

for (const rules of [
  ['v', 'auto', 'v', 'auto'],
  ['auto', 'v', 'auto'],
]) {
  test(`no release is lost or pinned anew from ${rules.join(' to ')}`, async (t) => {
    const { crawl, index, listed } = await startMonorepo(t, {
      '0.9.0': { 'package.json': npm('sea', '0.9.0') },
      '1.0.0': { 'package.json': npm('sea', '1.0.0') },
      'v1.0.0': { 'package.json': npm('sea', '1.0.0'), 'later.js': '' },
      'v2.0.0': workspace({ sea: '2.0.0', tide: '2.0.0' }),
      'tide@2.1.0': workspace({ sea: '2.0.0', tide: '2.1.0' }),
    });
    let before = [];
    for (const tags of rules) {
      await crawl({ tags });
      const now = pins(index());
      t.deepEqual(
        before.filter((pin) => !now.includes(pin)),
        [],
        tags,
      );
      before = now;
    }
    t.is(listed()['sea-tide'], '2.1.0:packages/tide 2.0.0:packages/tide');
    t.regex(listed().sea, /^2\.0\.0\S* 1\.0\.0 0\.9\.0$/);
  });
}

test('a workspace’s root that is in the index goes on getting releases', async (t) => {
  const { crawl, git, listed } = await startMonorepo(t, {
    'v1.0.0': workspace({ tide: '1.0.0', moon: '0.1.0' }),
  });
  await crawl({ tags: 'v' });
  git.release('v1.1.0', workspace({ tide: '1.1.0', moon: '0.1.0' }));
  await crawl({ tags: 'auto' });
  t.deepEqual(listed(), {
    sea: '1.1.0 1.0.0',
    'sea-tide': '1.1.0:packages/tide 1.0.0:packages/tide',
  });
});

test('a damaged tags.json costs requests and nothing else', async (t) => {
  const { crawl, data, text } = await startMonorepo(t, {
    'v1.0.0': workspace({ tide: '1.0.0', moon: '1.0.0' }),
    'other-1.0': {},
  });
  await crawl();
  const [index, record] = [text(), readJson(data, 'tags.json')];
  writeFiles(data, { 'tags.json': '{"cut' });
  await crawl();
  t.is(text(), index);
  t.deepEqual(readJson(data, 'tags.json'), record);
});

test('an index of 50 MB gets a warning that says what to do', async (t) => {
  const { crawl, data, add, index } = await startRegistry(t);
  add('tide', '1.0');
  t.deepEqual(await warningsOf(crawl), []);
  const large = index();
  large.packages[0].fromALaterRelease = 'x'.repeat(50 * 2 ** 20);
  writeFileSync(join(data, 'index.json'), JSON.stringify(large));
  t.regex((await warningsOf(crawl)).join(), /^index\.json is 50 MB, and GitHub refuses.*"exclude"/);
});
