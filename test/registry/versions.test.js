import test from 'ava';
import fc from 'fast-check';
import { parseRange, satisfies } from '../../dist/registry/ranges.js';
import { compareVersions, parseVersion, versionKey } from '../../dist/registry/versions.js';

const ASCENDING =
  `0.9 1 1.0.0-1 1.0.0-2 1.0.0-10 1.0.0-alpha 1.0.0-alpha.1 1.0.0-alpha.beta 1.0.0-beta.2
  1.0.0-beta.10 1.0.0-rc.2 1.0.0-rc1 1.0.0 1.2 1.2.0 1.2.0.1 1.9.0 1.10
  1.9007199254740992 1.9007199254740993`.split(/\s+/);

test('versions sort numerically by part, shorter first, with SemVer pre-releases', (t) => {
  const orders = fc.shuffledSubarray(ASCENDING, { minLength: ASCENDING.length });
  for (const order of fc.sample(orders, { seed: 1, numRuns: 50 })) {
    t.deepEqual(order.sort(compareVersions), ASCENDING);
  }
});

const parts = (...choices) =>
  fc
    .array(fc.constantFrom(...choices), { minLength: 2, maxLength: 3 })
    .map((list) => list.join('.'));
const version = fc
  .tuple(
    parts('0', '1', '01', '10'),
    fc.option(parts('a', 'B', '2', '10', '1a'), { freq: 2 }),
    fc.constantFrom('', '+x'),
  )
  .map(([numbers, prerelease, build]) => `${numbers}${prerelease ? `-${prerelease}` : ''}${build}`);

test('the order is total, and ties are exactly the spellings of one version', (t) => {
  const order = (a, b) => Math.sign(compareVersions(a, b));
  const isLawful = (a, b, c) =>
    order(a, b) + order(b, a) === 0 &&
    (order(a, b) === 0) === (versionKey(a) === versionKey(b)) &&
    !(order(a, b) <= 0 && order(b, c) <= 0 && order(a, c) > 0);
  t.notThrows(() =>
    fc.assert(fc.property(version, version, version, isLawful), { seed: 2, numRuns: 3000 }),
  );
});

test('near misses are no versions', (t) => {
  const texts = [
    '',
    'v1',
    '1.',
    '.1',
    '1..2',
    '0-2-0',
    '0.9beta',
    '1.0-',
    '1.0+',
    '1.0-a..b',
    '1.0\n',
    '١',
  ];
  t.deepEqual(texts.filter(parseVersion), []);
});

const ranges = [
  ['*', '0.1 7', '2.0-rc.1'],
  ['>=1.2.0 <2.0.0', '1.2 1.10 1.99.1', '1.1.9 2 2.0 2.0.0-rc.1 1.5.0-rc.1'],
  ['=1.2', '1.2 1.2.0 1.2+x', '1.2.1'],
  ['<1 || >2 <=3', '0.9 2.0.1 3.0', '1 2.0 3.0.1'],
  ['>=2.0.0-beta.2 <3', '2.0-beta.10 2.0.0 2.1', '2.0.0-beta.1 2.1.0-beta.3'],
];
for (const [range, inside, outside] of ranges) {
  test(`the range ${range}`, (t) => {
    const all = `${inside} ${outside}`.split(' ');
    t.is(all.filter((one) => satisfies(one, range)).join(' '), inside);
  });
}

test("no other format's syntax is a range", (t) => {
  t.deepEqual(['', '1.2', '^1', '>= 1', '>=1,<2', '>=1 ||', '>=v1'].filter(parseRange), []);
});
