import test from 'ava';
import { filesOf, startRegistry } from '../support/registry.js';

async function published(t) {
  const registry = await startRegistry(t);
  const tide = registry.add('tide', '1.0', '1.1');
  registry.add('moon', '1.0');
  await registry.crawl();
  return { ...registry, tide };
}

test('giving a former name away does not lift a withdrawal under it', async (t) => {
  const { github, add, configure, crawl, accept, pkg } = await published(t);
  configure('withdraw: [tide@1.1]\ndeprecated: { Tide: old }');
  github.rename('acme/lib-tide', 'acme/lib-ebb');
  add('tide', '2.0');
  await crawl();
  await t.throwsAsync(accept('tide'), {
    message: /lists tide@1.1, tide, .* Write ebb@1.1, ebb there/,
  });
  configure('withdraw: [ebb@1.1]');
  await t.throwsAsync(accept('ebb'), { message: /nothing to accept/ });
  await accept('tide');
  t.deepEqual((await crawl()).changes.replaced, ['tide']);
  t.false((await crawl()).changed);
  t.deepEqual([pkg('ebb').latest, pkg('tide').latest], ['1.0', '2.0']);
});

test('nor does swapping two names', async (t) => {
  const { github, configure, crawl, accept, release } = await published(t);
  configure('withdraw: [tide@1.1]');
  github.rename('acme/lib-tide', 'acme/lib-x');
  github.rename('acme/lib-moon', 'acme/lib-tide');
  github.rename('acme/lib-x', 'acme/lib-moon');
  await crawl();
  await t.throwsAsync(accept('tide', 'moon'), { message: /Write moon@1.1 there/ });
  configure('withdraw: [tide@1.1, moon@1.1]');
  await accept('tide', 'moon');
  await crawl();
  t.true(release('moon', '1.1').withdrawn);
});

test('a return and an accepted replacement are told as such', async (t) => {
  const { github, add, crawl, accept, tide } = await published(t);
  github.remove('acme/lib-tide');
  await crawl();
  github.add('acme/lib-tide', tide.git, { id: tide.id });
  t.like((await crawl()).changes, { returned: ['tide'], replaced: [] });
  github.remove('acme/lib-tide');
  add('tide', '2.0');
  t.like((await crawl()).changes, { missing: ['tide'], replaced: [] });
  await accept('tide');
  t.like((await crawl()).changes, { returned: [], replaced: ['tide'] });
  t.like((await crawl()).changes, { returned: [], replaced: [] });
});

test("accepting a move in another index waits for that index's own operator", async (t) => {
  const [theirs, ours] = [await published(t), await startRegistry(t)];
  const crawl = () => ours.crawl({ sources: [`index:${theirs.data}`] });
  const moved = theirs.tide.git.release('v1.1', filesOf('tide', '1.1', { private: true }));
  await theirs.crawl();
  await crawl();
  t.regex((await ours.accept('tide@1.1')).join(), /once index:.* has that pin/);
  t.false((await crawl()).changed);
  await theirs.accept('tide@1.1');
  await theirs.crawl();
  await crawl();
  t.is(ours.release('tide', '1.1').commit, moved);
});

test('the advice to a package whose releases are all withdrawn names an unused tag', async (t) => {
  const { configure, crawl } = await published(t);
  configure('withdraw: [moon@1.0]');
  t.regex((await crawl()).index.problems[0].fix, /git tag v2.0.0 /);
});

const slips = [
  ['', { sources: ['github-org:lib:acme'] }, /Make the prefix "lib-"/],
  ['', { sources: ['github-org:lob-:acme'] }, /"lob-" starts no name among its 2 repositories/],
  ['exclude: [lib-tide, template]', {}, /matches lib-tide, but that package is named tide/],
  ['exclude: tide, moon', {}, /one pattern "tide, moon".* Write \["tide", "moon"\]/],
  ['includePrivate: true', { token: undefined }, /includePrivate needs a token/],
];
for (const [config, options, message] of slips) {
  test(`a crawl warns that ${message.source}`, async (t) => {
    const { add, configure, crawl } = await startRegistry(t);
    for (const name of ['tide', 'moon']) add(name, '1.0');
    configure(config);
    const warnings = [];
    const onProgress = (event) => event.kind === 'warning' && warnings.push(event.message);
    await crawl({ ...options, onProgress });
    t.is(warnings.length, 1);
    t.regex(warnings[0], message);
  });
}
