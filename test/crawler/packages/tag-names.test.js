import test from 'ava';
import fc from 'fast-check';
import { findPackages, repositoryTags } from '../../../dist/crawler/packages/find-packages.js';
import { nearMiss } from '../../../dist/crawler/packages/tag-faults.js';

/** `v1@a` is the tag v1 on commit a; with no `@`, each tag has a commit of its own. */
const split = (text) =>
  text
    .split(' ')
    .filter(Boolean)
    .map((item) => item.split('@'));
const tagsOf = (text) => split(text).map(([name, target = name]) => ({ name, target }));
const knownOf = (text) =>
  split(text).map(([tag, commit = tag]) => ({ tag, commit, version: tag.replace(/^v/, '') }));

const absent = async () => ({ kind: 'absent' });
const noFiles = { list: absent, read: absent };

/** Under `tags: v`, where the names alone decide. */
async function select(tags, versions, bareTags) {
  const previous = { name: 'tide', versions: versions.map((one) => ({ ...one, manifest: null })) };
  const repository = { name: 'tide', candidate: {}, previous, members: [] };
  const placed = repositoryTags(
    repository,
    { tags, head: null },
    { tags: 'v', bareTags, tagFolders: {} },
  );
  await placed.place(async (wanted) => wanted.map(() => ({ date: null, snapshot: noFiles })));
  const { packages, problems } = findPackages(repository, placed, {});
  const [{ offers }] = packages;
  return {
    releases: offers.releases
      .map(({ tag }) => tag)
      .sort()
      .join(' '),
    faults: [...problems, ...offers.problems]
      .map(({ tag, code }) => `${code}:${tag}`)
      .sort()
      .join(' '),
  };
}

const cases = [
  {
    tags: 'v0.30.1.12 v1 v1.0.0+b7 v4.9.7-bootstrap',
    releases: 'v0.30.1.12 v1 v1.0.0+b7 v4.9.7-bootstrap',
  },
  { tags: 'vendor-drop draft-13 CHICKEN-1.2 x/v6 stable 3d-print v', releases: '' },
  ...['1.0', 'V1.1', 'v.1.2.2', 'v0-2-0', 'v0.9beta'].map((tag) => ({
    tags: tag,
    releases: '',
    faults: `bad-tag:${tag}`,
  })),
  { tags: '1.0 1.1 1.10', releases: '', faults: 'bad-tag:1.10' },
  { tags: '1.0@a v1.0@a', releases: 'v1.0' },
  { tags: '1.0 v2', bareTags: true, releases: '1.0 v2' },
  { tags: 'v1@a v1.4@a v1.4.2@a', releases: 'v1.4.2' },
  { tags: 'v1.2 v1.2.0', releases: 'v1.2 v1.2.0' },
  { tags: 'v1@a v2.0@a v10.1@a', releases: 'v1 v10.1 v2.0' },
  { tags: 'v1.0.0-rc.1@a v1.0.0@a', releases: 'v1.0.0 v1.0.0-rc.1' },
  { tags: 'v1@a v1.4.2@a', known: 'v1@a', releases: 'v1 v1.4.2' },
  { tags: 'v1@a v1.4.2@b', known: 'v1.4.2@a', releases: 'v1.4.2' },
  { tags: '0.1 v0.1', bareTags: true, releases: 'v0.1', faults: 'duplicate-version:0.1' },
  {
    tags: 'v1.02 v1.2 v1.2+x',
    releases: 'v1.2',
    faults: 'duplicate-version:v1.02 duplicate-version:v1.2+x',
  },
  {
    tags: '0.1 v0.1',
    bareTags: true,
    known: '0.1',
    releases: '0.1',
    faults: 'duplicate-version:v0.1',
  },
  { tags: '0.1 0.2', known: '0.1', releases: '0.1', faults: 'bad-tag:0.2' },
];

for (const { tags, known = '', bareTags = false, releases, faults = '' } of cases) {
  test(`${tags}${known && `, with ${known} in the index`}${bareTags ? ', bare' : ''}`, async (t) => {
    const all = tagsOf(tags);
    const orders = fc.shuffledSubarray(all, { minLength: all.length });
    for (const order of [all, ...fc.sample(orders, { seed: 1, numRuns: 10 })]) {
      t.deepEqual(await select(order, knownOf(known), bareTags), { releases, faults });
    }
  });
}

test('the fix for a near miss names the tag that was meant', (t) => {
  const meant = (tag) => /commit (\S+),/.exec(nearMiss(tag).fix)[1];
  t.deepEqual(['v.1.2.2', '1.0', 'v0-2-0', 'v0.9beta'].map(meant), [
    'v1.2.2',
    'v1.0',
    'v0.2.0',
    'v0.9-beta',
  ]);
});
