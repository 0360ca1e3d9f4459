import test from 'ava';
import { differences } from '../../dist/bench/measure/composer.js';
import { busiestMinute, limitRows } from '../../dist/bench/measure/traffic.js';
import { markdownTable } from '../../dist/bench/row.js';

const request = ([from, to]) => ({
  ...{ kind: 'graphql', points: 1, nodes: 0, objectIds: [], bytes: 0 },
  ...{ startedAt: from * 1000, endedAt: to * 1000 },
});
const parallel = (count, span) => Array.from({ length: count }, () => span);

// prettier-ignore
for (const [title, spans, seconds] of [
  ['no requests', [], 0],
  ['requests in parallel add up', parallel(8, [0, 9]), 72],
  ['requests over a minute apart do not', [[0, 5], [70, 77]], 7],
  ['a request counts for its part in the minute', [[0, 10], [55, 65], [55, 65]], 25],
]) {
  test(`the busiest minute: ${title}`, (t) => {
    t.is(busiestMinute(spans.map(request)).ms, seconds * 1000);
  });
}

test('a slow request or a busy minute misses its target', (t) => {
  const verdicts = (spans) =>
    limitRows([{ requests: spans.map(request), mostInFlight: spans.length }]).map(({ met }) => met);
  t.deepEqual(verdicts(parallel(6, [0, 9])), [true, true]);
  t.deepEqual(verdicts([[0, 11]]), [false, true]);
  t.deepEqual(verdicts(parallel(7, [0, 9])), [true, false]);
});

test('a release that only one crawler has, or has at another commit, is a difference', (t) => {
  const dependencies = [{ name: 'acme/b', declared: '^1' }];
  const release = { declaredName: 'acme/a', version: '1.0', commit: 'c1', dependencies };
  const against = (...releases) =>
    differences({ releases }, { packages: [{ name: 'a', versions: [release] }] }).length;
  t.is(against('acme/a 1.0 c1 acme/b ^1'), 0);
  t.is(against(), 1);
  t.is(against('acme/a 1.0 c1 acme/b ^1', 'acme/a 2.0 c2'), 1);
  t.is(against('acme/a 1.0 c2 acme/b ^1'), 2);
});

test('a target that could not be checked is not shown as met', (t) => {
  const table = markdownTable([{ work: 'a|b', measured: '1 s', target: 'fast' }]);
  t.is(table.split('\n')[2], '| a\\|b |  | 1 s | fast | not checked |');
});
