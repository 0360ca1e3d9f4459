import test from 'ava';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { filesOf, repositoryOf, SOURCE, startRegistry } from '../support/registry.js';

async function published(t) {
  const registry = await startRegistry(t);
  const tide = registry.add('tide', '1.0', '1.1');
  registry.add('moon', '1.0');
  await registry.crawl();
  return { ...registry, tide, before: registry.pkg('tide') };
}

const pins = (pkg) => pkg.versions.map(({ version, commit }) => [version, commit]);

test('a rename and a moved tag in one crawl carry the history and keep the pin', async (t) => {
  const { crawl, github, tide, before, pkg, problems, configure } = await published(t);
  github.rename('acme/lib-tide', 'acme/lib-tides');
  tide.git.release('v1.1', filesOf('tide', '1.1', { private: true }));
  configure('withdraw: [tide@1.0]');
  t.deepEqual((await crawl()).changes.renamed, [{ from: 'tide', to: 'tides' }]);
  t.is(pkg('tide'), undefined);
  t.like(pkg('tides'), {
    formerNames: ['tide'],
    versions: [{ movedTo: tide.git.head }, { withdrawn: true }],
  });
  t.deepEqual(pins(pkg('tides')), pins(before));
  t.true(pkg('tides').versions.every(({ archive }) => archive.includes('/lib-tides/')));
  t.deepEqual(problems(), ['tag-moved tides v1.1']);

  github.rename('acme/lib-tides', 'acme/lib-tide');
  await crawl();
  t.deepEqual(pkg('tide').formerNames, ['tides']);
});

const disappearances = {
  deleted: (github, tide) => {
    github.remove('acme/lib-tide');
    return () => github.add('acme/lib-tide', tide.git, { id: tide.id });
  },
  'made private': (github, tide) => {
    tide.visibility = 'private';
    return () => (tide.visibility = 'public');
  },
  'out of the prefix': (github) => {
    github.rename('acme/lib-tide', 'acme/tide');
    return () => github.rename('acme/tide', 'acme/lib-tide');
  },
  transferred: (github) => {
    github.rename('acme/lib-tide', 'other/lib-tide');
    return () => github.rename('other/lib-tide', 'acme/lib-tide');
  },
};
for (const [how, disappear] of Object.entries(disappearances)) {
  test(`a repository that is ${how} is missing, without its README, until it returns`, async (t) => {
    const { crawl, github, tide, before, pkg, data } = await published(t);
    const bringBack = disappear(github, tide);
    await crawl();
    t.deepEqual(pkg('tide'), { ...before, status: 'missing', readme: null });
    t.false(existsSync(join(data, 'content', before.readme.slice(0, 2), before.readme)));
    bringBack();
    await crawl();
    t.deepEqual(pkg('tide'), before);
  });
}

test('exclude erases a package, present or missing, and is no mass removal', async (t) => {
  const { crawl, github, configure, index } = await published(t);
  github.remove('acme/lib-tide');
  await crawl();
  configure('exclude: ["t*", MOON]');
  t.deepEqual((await crawl()).changes.erased, ['moon', 'tide']);
  t.deepEqual(index().packages, []);
});

test('a takeover gives nothing until that very repository is accepted', async (t) => {
  const { crawl, accept, github, before, pkg, problems, release } = await published(t);
  const replace = () => github.add('acme/lib-tide', repositoryOf('newcomer', '1.1', '2.0'));
  github.remove('acme/lib-tide');
  await crawl();
  replace();
  await crawl();
  t.deepEqual(pkg('tide').versions, before.versions);
  t.like(pkg('tide'), { status: 'missing', repository: before.repository });
  t.deepEqual(problems(), ['repository-replaced tide']);

  await accept('tide');
  github.remove('acme/lib-tide');
  const third = replace();
  await crawl();
  t.deepEqual(pkg('tide').versions, before.versions);

  await accept('tide');
  third.blocked = 403;
  t.false((await crawl()).complete);
  third.blocked = undefined;
  await crawl();
  t.like(pkg('tide'), {
    status: 'active',
    latest: '2.0',
    description: 'newcomer 2.0',
    repository: { id: String(third.id) },
  });
  t.deepEqual(pins(pkg('tide')).slice(1), pins(before));
  t.like(release('tide', '1.1'), {
    withdrawn: true,
    movedTo: third.git.refs.get('refs/tags/v1.1'),
  });
  t.true(release('tide', '1.0').withdrawn);
  t.deepEqual(problems(), ['tag-moved tide v1.1']);
  t.false((await crawl()).changed);
});

test('a former name keeps leading to its package when a stranger takes it', async (t) => {
  const { crawl, accept, github, add, before, pkg, problems } = await published(t);
  github.rename('acme/lib-tide', 'acme/lib-tides');
  add('tide', '9.0');
  await crawl();
  t.is(pkg('tide'), undefined);
  t.deepEqual(pkg('tides').formerNames, ['tide']);
  t.deepEqual(problems(), ['repository-replaced tides']);

  await accept('tide');
  await crawl();
  t.like(pkg('tide'), { latest: '9.0', versions: { length: 1 } });
  t.deepEqual(pkg('tides').formerNames, []);
  t.deepEqual(pins(pkg('tides')), pins(before));
  t.deepEqual(problems(), []);
});

test('two repositories that swap names each stay under the old one', async (t) => {
  const { crawl, github, tide, before, pkg, problems } = await published(t);
  github.rename('acme/lib-tide', 'acme/spare');
  github.rename('acme/lib-moon', 'acme/lib-tide');
  github.rename('acme/spare', 'acme/lib-moon');
  tide.git.release('v2.0', filesOf('tide', '2.0'));
  await crawl();
  t.deepEqual(pins(pkg('tide')).slice(1), pins(before));
  t.like(pkg('tide'), { status: 'active', latest: '2.0' });
  t.deepEqual(problems(), ['repository-replaced moon', 'repository-replaced tide']);
});

test('unsafe names are refused, and the first source keeps a name', async (t) => {
  const { crawl, github, pkg, problems, index } = await published(t);
  for (const name of ['', '..', '.hidden', '-x', 'CON', 'a.'])
    github.add(`acme/lib-${name}`, repositoryOf('x', '1'));
  github.add('other/moon', repositoryOf('rival', '5'));
  await crawl({ sources: [SOURCE, 'github-org::other'] });
  t.deepEqual(
    index().packages.map(({ name }) => name),
    ['moon', 'tide'],
  );
  t.is(pkg('moon').latest, '1.0');
  t.deepEqual(problems(), [
    ...['', '-x', '..', '.hidden', 'a.', 'con'].map((name) => `bad-name ${name}`),
    'name-taken moon',
  ]);
});

for (const [total, vanishing, refused] of [
  [19, 5, true],
  [20, 5, false],
  [5, 4, false],
  [2, 2, true],
]) {
  test(`${vanishing} of ${total} vanishing is ${refused ? 'refused' : 'written'}`, async (t) => {
    const { crawl, add, github, text, index } = await startRegistry(t);
    for (let at = 0; at < total; at++) add(`p${at}`, '1');
    await crawl();
    const before = text();
    for (let at = 0; at < vanishing; at++) github.remove(`acme/lib-p${at}`);
    if (refused) {
      await t.throwsAsync(crawl(), { name: 'TagshelfError', message: /--allow-removals/ });
      t.is(text(), before);
    }
    await crawl({ allowRemovals: refused });
    t.is(index().packages.filter(({ status }) => status === 'missing').length, vanishing);
    t.false((await crawl()).changed);
  });
}

test('a listed URL still names its repository after a rename, with GitHub up or down', async (t) => {
  const { crawl, github, add, pkg, text } = await startRegistry(t);
  add('tide', '1.0');
  const sources = [`git:${github.url}/acme/lib-tide`];
  await crawl({ sources, token: undefined });
  github.rename('acme/lib-tide', 'acme/lib-tides');
  await crawl({ sources });
  t.like(pkg('lib-tide'), {
    status: 'active',
    repository: { url: `${github.url}/acme/lib-tides` },
  });
  const before = text();
  await crawl({ sources, token: undefined });
  github.quota = { graphql: 0 };
  t.false((await crawl({ sources })).complete);
  t.is(text(), before);
});

test("another index cannot carry on a package by quoting its repository's id", async (t) => {
  const { crawl, github, tide, root, before, pkg, problems } = await published(t);
  tide.git.release('v9.0', filesOf('tide', '9.0'));
  await crawl({ data: join(root, 'stranger') });
  github.remove('acme/lib-tide');
  await crawl({ sources: [SOURCE, `index:${join(root, 'stranger')}`] });
  t.deepEqual(pkg('tide').versions, before.versions);
  t.true(problems().includes('repository-replaced tide'));
});

test('a listed URL is held to its id without a token, and accept outlasts an outage', async (t) => {
  const { crawl, accept, github, add, pkg, problems } = await startRegistry(t);
  const sources = [`git:${github.url}/acme/lib-tide`];
  add('tide', '1.0');
  await crawl({ sources });
  github.remove('acme/lib-tide');
  add('tide', '9.0');
  await crawl({ sources, token: undefined });
  t.deepEqual(problems(), ['repository-replaced lib-tide']);
  t.is(pkg('lib-tide').latest, '1.0');

  await accept('lib-tide');
  github.quota = { graphql: 0 };
  t.like(await crawl({ sources }), { complete: false, changed: false });
  github.quota = {};
  await crawl({ sources });
  t.is(pkg('lib-tide').latest, '9.0');
});

test('a listed repository that GitHub has deleted goes missing without a token too', async (t) => {
  const { crawl, github, add, pkg } = await startRegistry(t);
  const options = { sources: [`git:${github.url}/acme/lib-tide`], token: undefined };
  add('tide', '1.0');
  await crawl(options);
  github.remove('acme/lib-tide');
  await crawl({ ...options, allowRemovals: true });
  t.is(pkg('lib-tide').status, 'missing');
});

test('an owner that has gone is a source that is down', async (t) => {
  const { crawl, github } = await published(t);
  github.findOwner = () => undefined;
  t.like(await crawl(), { complete: false, changed: false });
});
