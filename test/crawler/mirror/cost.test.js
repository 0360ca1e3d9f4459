// What the mirror fetches, and what it leaves out.
import test from 'ava';
import { setTimeout as sleep } from 'node:timers/promises';
import { readConfig } from '../../../dist/registry/config.js';
import { warningsOfSize } from '../../../dist/site/output/content.js';
import { tempFolder } from '../../support/folders.js';
import { filesOf, repositoryOf } from '../../support/registry.js';
import { Repository } from '../../support/repository.js';
import { namedIn, noise, startMirror } from './mirrored.js';

const VERSIONS = Array.from({ length: 12 }, (_, minor) => `1.${minor}.0`);

/** With no manifest, a release has only its source archive, of about `size` bytes. */
const sized = (name, size, ...versions) =>
  Repository.of(
    Object.fromEntries(versions.map((one) => [`v${one}`, { data: noise(size, name + one) }])),
  );

for (const [how, options] of [
  ['with a token', {}],
  ['without one', { token: undefined }],
]) {
  test(`${how}, a repository costs one fetch and no quota, and an idle crawl nothing`, async (t) => {
    const [registry, plain] = [await startMirror(t), await startMirror(t)];
    plain.turnOff();
    const [{ git }] = [registry, plain].map((one) => {
      one.add('moon', '1.0.0');
      return one.add('tide', ...VERSIONS);
    });
    t.like(await registry.cost(options), { fetches: 2, api: (await plain.cost(options)).api });
    t.is(registry.mirrored().length, 13);
    const idle = { changed: false, fetches: 0, api: (await plain.cost(options)).api };
    t.like(await registry.cost(options), idle);
    git.release('v2.0.0', filesOf('tide', '2.0.0'), { annotated: true });
    t.like(await registry.cost(options), { fetches: 1 });
    t.is(registry.mirrored().length, 14);

    plain.configure('');
    t.like(await plain.cost(options), { fetches: 2 });
    t.like(registry.stored(), plain.stored());
  });
}

test('an archive over the limit is one problem, and is tried again only when it would fit', async (t) => {
  const registry = await startMirror(t, 'mirrorLimit: 10 kB');
  const { git } = registry.github.add('acme/lib-tide', sized('tide', 20_000, '1.0', '1.1'));
  git.release('v1.2', { data: 'small' });
  await registry.crawl();
  t.deepEqual(registry.mirrored(), ['tide@1.2']);
  t.deepEqual(registry.problems(), ['not-mirrored tide v1.1']);
  t.regex(registry.index().problems[0].message, /20\.\d+ kB, and the limit is 10 kB.* 1 earlier/);
  t.like(await registry.cost(), { changed: false, fetches: 0 });
  registry.configure('mirrorLimit: 30 kB');
  t.like(await registry.cost(), { fetches: 1 });
  t.deepEqual([registry.mirrored().length, registry.problems()], [3, []]);
});

test('the budget goes to latest releases first, keeps room for more, and evicts nothing', async (t) => {
  const registry = await startMirror(t, 'mirrorBudget: 54 kB');
  const [a, b] = ['a', 'b', 'c'].map(
    (name) => registry.github.add(`acme/lib-${name}`, sized(name, 10_000, '1.0', '2.0', '3.0')).git,
  );
  await registry.crawl();
  const first = ['a@3.0', 'a@2.0', 'b@3.0', 'c@3.0'];
  t.deepEqual([registry.mirrored(), registry.problems()], [first, ['not-mirrored a']]);
  t.regex(registry.index().problems[0].message, /5 earlier releases of 3 packages.* 54 kB/);
  t.like(await registry.cost(), { changed: false, fetches: 0 });

  for (const git of [a, b]) git.release('v4.0', { data: noise(10_000, git.head) });
  await registry.crawl();
  t.deepEqual(registry.mirrored(), ['a@4.0', ...first]);
  t.deepEqual(registry.problems(), ['not-mirrored a', 'not-mirrored b v4.0']);
  t.like(await registry.cost(), { changed: false, fetches: 0 });

  registry.configure('mirrorBudget: 1 MB');
  await registry.crawl();
  t.deepEqual([registry.mirrored().length, registry.problems()], [11, []]);
  t.deepEqual(registry.stored(), namedIn(registry.index()));
});

test('a release that is withdrawn before it is mirrored stays out', async (t) => {
  const { add, crawl, mirrored } = await startMirror(t, 'withdraw: [tide@1.0.0]');
  add('tide', '1.0.0', '2.0.0');
  await crawl();
  t.deepEqual(mirrored(), ['tide@2.0.0']);
});

test('a site that nears the limit of Pages is a warning', (t) => {
  t.deepEqual(warningsOfSize({ bytes: 8e8 }), []);
  t.regex(warningsOfSize({ bytes: 9.5e8 })[0], /950 MB.*1 GB.*mirrorBudget/);
});

test('a size needs its unit', async (t) => {
  const read = (text) => readConfig(tempFolder(t, { 'registry.yml': text }));
  t.like(await read('mirrorBudget: 1.5GB'), { mirrorBudget: 1.5e9, mirrorLimit: 25e6 });
  await t.throwsAsync(read('mirrorLimit: 25'), { message: /"mirrorLimit" must be a size.*25 MB/ });
});

test('a release that cannot be archived spoils no other, and is not fetched again', async (t) => {
  const registry = await startMirror(t);
  const { git } = registry.add('tide', '1.0.0');
  git.release('v2.0.0', { ...filesOf('tide', '2.0.0'), '.git/hooks/post-checkout': 'rm -rf' });
  await registry.crawl();
  t.deepEqual(registry.mirrored(), ['tide@1.0.0']);
  t.regex(registry.release('tide', '2.0.0').unmirrored.source, /unsafe path/);
  t.true(registry.problems().includes('not-mirrored tide v2.0.0'));
  t.like(await registry.cost(), { changed: false, fetches: 0 });
});

test('of two packages that declare one name, the first keeps it until it is excluded', async (t) => {
  const registry = await startMirror(t);
  const nameOf = (pkg, version) => registry.release(pkg, version).mirror.native?.name;
  registry.github.add('acme/lib-original', repositoryOf('tide', '1.0.0'));
  registry.github.add('acme/lib-fork', repositoryOf('tide', '1.0.0', '2.0.0'));
  await registry.crawl();
  t.deepEqual([nameOf('original', '1.0.0'), nameOf('fork', '2.0.0')], ['tide', undefined]);
  t.deepEqual(registry.problems(), ['not-mirrored fork v2.0.0']);
  registry.github.remove('acme/lib-original');
  await registry.crawl({ refresh: true });
  t.is(nameOf('fork', '2.0.0'), undefined);
  registry.configure('exclude: [original]');
  await registry.crawl();
  t.deepEqual([nameOf('fork', '2.0.0'), registry.problems()], ['tide', []]);
});

test('--only and --deadline leave the rest for the next crawl', async (t) => {
  const registry = await startMirror(t);
  for (const name of ['moon', 'tide']) registry.add(name, '1.0.0');
  registry.turnOff();
  await registry.crawl();
  registry.configure('');
  t.like(await registry.cost({ only: 'acme/lib-moon' }), { fetches: 1 });
  t.deepEqual(registry.mirrored(), ['moon@1.0.0']);

  registry.github.intercept = ({ isFetch }) =>
    isFetch ? sleep(60_000, undefined, { ref: false }) : undefined;
  const { complete } = await registry.crawl({ deadlineSeconds: 1 });
  t.deepEqual([complete, registry.mirrored()], [false, ['moon@1.0.0']]);
  registry.github.intercept = undefined;
  await registry.crawl();
  t.deepEqual(registry.mirrored(), ['moon@1.0.0', 'tide@1.0.0']);
});
