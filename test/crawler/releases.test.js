import test from 'ava';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tagshelf } from '../support/command.js';
import { filesOf, startRegistry } from '../support/registry.js';
import { Repository } from '../support/repository.js';

async function published(t, options) {
  const registry = await startRegistry(t);
  const { git } = registry.add('tide', '1.0', '1.1');
  const crawl = (more) => registry.crawl({ ...options, ...more });
  await crawl();
  const move = (version, note) =>
    git.release(`v${version}`, filesOf('tide', version, { description: note }), { parent: null });
  return { ...registry, git, crawl, move, first: registry.release('tide', '1.1') };
}

for (const [way, options] of [
  ['GraphQL', {}],
  ['git', { token: undefined }],
]) {
  test(`a moved tag keeps its pin until the very move is accepted (${way})`, async (t) => {
    const { crawl, accept, move, release, pkg, problems, first } = await published(t, options);
    const second = move('1.1', 'second');
    await crawl();
    t.deepEqual(release('tide', '1.1'), { ...first, movedTo: second });
    t.is(pkg('tide').description, 'tide 1.1');
    t.deepEqual(problems(), ['tag-moved tide v1.1']);

    await accept('tide@1.1');
    const third = move('1.1', 'third');
    await crawl();
    t.deepEqual(release('tide', '1.1'), { ...first, movedTo: third });

    await accept('tide');
    t.deepEqual((await crawl()).changes.repinned, [{ package: 'tide', version: '1.1' }]);
    t.like(release('tide', '1.1'), { commit: third, movedTo: undefined, accepted: undefined });
    t.is(pkg('tide').description, 'third');
    t.deepEqual(problems(), []);
  });

  test(`a reread keeps all that it knew of a commit that has gone (${way})`, async (t) => {
    const { crawl, move, git, pkg, first } = await published(t, options);
    move('1.1', 'second');
    await crawl();
    const before = pkg('tide');
    git.objects.delete(first.commit);
    t.like(await crawl({ refresh: true }), { complete: true, changed: false });
    t.deepEqual(pkg('tide'), before);
  });

  test(`a reread goes to the pinned commit, not to the tag (${way})`, async (t) => {
    const { crawl, git, data, text, first } = await published(t, options);
    git.release('v1.1', filesOf('other', '1.1'));
    await crawl();
    const right = JSON.parse(text()).packages;
    const stale = text().replaceAll('"declaredName":"tide"', '"declaredName":"misread"');
    writeFileSync(join(data, 'index.json'), stale);
    t.false((await crawl()).changed);
    await crawl({ refresh: true });
    t.deepEqual(JSON.parse(text()).packages, right);

    writeFileSync(
      join(data, 'index.json'),
      stale.replace(/"readerVersion": \d+/, '"readerVersion": 0'),
    );
    await crawl();
    t.deepEqual(JSON.parse(text()).packages, right);
    t.is(right[0].versions[0].commit, first.commit);
  });
}

test('a tag that moves back needs no accept', async (t) => {
  const { crawl, move, git, release, problems, first } = await published(t);
  move('1.1');
  await crawl();
  git.tag('v1.1', first.commit, { annotated: true });
  await crawl();
  t.deepEqual(release('tide', '1.1'), first);
  t.deepEqual(problems(), []);
});

test('a deleted tag is withdrawn, and only the same commit restores it', async (t) => {
  const { crawl, move, git, pkg, release, first } = await published(t);
  const withdrawn = { ...first, withdrawn: true, withdrawnBy: 'author' };
  git.deleteTag('v1.1');
  await crawl();
  t.deepEqual(release('tide', '1.1'), withdrawn);
  t.like(pkg('tide'), { latest: '1.0', description: 'tide 1.0' });

  const movedTo = move('1.1');
  await crawl();
  t.deepEqual(release('tide', '1.1'), { ...withdrawn, movedTo });

  git.tag('v1.1', first.commit);
  await crawl();
  t.deepEqual(release('tide', '1.1'), first);
  t.like(pkg('tide'), { latest: '1.1', description: 'tide 1.1' });
});

test('latest passes over backports and pre-releases, unless only pre-releases stand', async (t) => {
  const { crawl, git, pkg } = await published(t);
  for (const version of ['2.0-beta.2', '2.0-beta.10', '1.0.1'])
    git.release(`v${version}`, filesOf('tide', version));
  await crawl();
  t.deepEqual(
    pkg('tide').versions.map(({ version }) => version),
    ['2.0-beta.10', '2.0-beta.2', '1.1', '1.0.1', '1.0'],
  );
  t.like(pkg('tide'), { latest: '1.1', versions: [{ prerelease: true }] });
  for (const tag of ['v1.0', 'v1.0.1', 'v1.1']) git.deleteTag(tag);
  await crawl();
  t.is(pkg('tide').latest, '2.0-beta.10');
});

test("a release's problem lasts without a reread, and rests while it is withdrawn", async (t) => {
  const { crawl, git, problems } = await published(t);
  const commit = git.release('v1.2', filesOf('tide', '1.0'));
  await crawl();
  await crawl();
  t.deepEqual(problems(), ['version-mismatch tide v1.2']);
  git.deleteTag('v1.2');
  await crawl();
  t.deepEqual(problems(), []);
  git.tag('v1.2', commit);
  await crawl();
  t.deepEqual(problems(), ['version-mismatch tide v1.2']);
});

test("the operator's withdraw and deprecated apply and lift, even while GitHub is down", async (t) => {
  const { crawl, configure, github, pkg, release, first } = await published(t);
  const before = pkg('tide');
  configure('withdraw: [tide@1.1, tide@7]\ndeprecated:\n  tide: use tides');
  const warnings = [];
  await crawl({ onProgress: (event) => event.kind === 'warning' && warnings.push(event.message) });
  t.deepEqual(release('tide', '1.1'), { ...first, withdrawn: true, withdrawnBy: 'operator' });
  t.like(pkg('tide'), { latest: '1.0', description: 'tide 1.0', deprecated: 'use tides' });
  t.deepEqual(warnings, ['"withdraw" lists tide@7, which is no release in the index.']);

  configure('');
  github.quota = { graphql: 0 };
  t.false((await crawl({ maxWaitSeconds: 0 })).complete);
  t.like(pkg('tide'), { latest: '1.1', deprecated: undefined });
  github.quota = {};
  await crawl();
  t.deepEqual(pkg('tide'), before);
});

test('what the host says is followed without a reread, but the manifest comes first', async (t) => {
  const { crawl, github, pkg } = await published(t);
  Object.assign(github.find('acme/lib-tide'), { description: 'Host', license: 'ISC', stars: 9 });
  t.is((await crawl()).spent.graphql, 2);
  t.like(pkg('tide'), { description: 'tide 1.1', license: 'ISC' });
  github.find('acme/lib-tide').stars++;
  t.false((await crawl()).changed);
});

test('the accept command takes only what was reported', async (t) => {
  const { crawl, move, root, text } = await published(t);
  const accept = (spec) => tagshelf(['accept', spec], { cwd: root });
  const before = text();
  t.like(await accept('tide@1.1'), { code: 2 });
  t.regex((await accept('tdie')).stderr, /Did you mean "tide"/);
  t.is(text(), before);
  const commit = move('1.1');
  await crawl();
  t.like(await accept('tide@v1.1'), { code: 0 });
  t.true(text().includes(`"accepted":"${commit}"`));
});

test('no release is dated after the crawl that found it', async (t) => {
  const { github, crawl, index, release } = await startRegistry(t);
  const tide = new Repository();
  tide.tag('v1.0', tide.commit({ a: '' }, { date: '2096-01-01T00:00:00Z' }));
  tide.tag('v1.1', tide.commit({ b: '' }, { date: '2020-01-01T00:00:00Z' }));
  github.add('acme/lib-tide', tide);
  await crawl();
  t.is(release('tide', '1.0').date, index().updatedAt);
  t.is(release('tide', '1.1').date, '2020-01-01T00:00:00Z');
  t.false((await crawl({ refresh: true })).changed);
});
