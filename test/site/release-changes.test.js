import test from 'ava';
import { baseOf, breaksSilently, changesFrom } from '../../dist/site/catalogue/release-changes.js';
import { needs, release } from './registry.js';

function read(exports, fields) {
  const modules = Object.entries(exports).map(([name, names]) => ({ name, exports: names }));
  return { release: release('1.0', { exports, manifest: null, ...fields }), modules };
}

const told = (before, after) =>
  changesFrom(before, after).flatMap(({ changes }) => changes.map((c) => `${c.kind} ${c.text}`));

test('a module that cannot be read is neither removed nor added again', (t) => {
  const whole = read({ tide: ['high'] }, { dependencies: [needs('moon')] });
  const broken = read({ ebb: [] }, { faults: [{ code: 'bad-module' }] });
  t.deepEqual(told(whole, broken), ['added ebb']);
  t.deepEqual(told(broken, whole), ['removed ebb']);
  t.deepEqual(told(whole, read({})), ['removed moon', 'removed tide', 'removed high']);
});

test('what is unknown is never reported as removed', (t) => {
  const whole = read({ tide: ['high'] }, { dependencies: [needs('moon')] });
  const partial = read({ tide: ['low'] }, { dependenciesUnknown: true });
  partial.modules[0].incomplete = true;
  t.deepEqual(told(whole, partial), ['added low']);
});

test('a stable release is compared with the stable one that users had', (t) => {
  const versions = ['2.0', '2.0-rc.2', '2.0-rc.1', '1.1', '1.0', '1.0-rc.1'].map((version) =>
    release(version, { prerelease: version.includes('-'), withdrawn: version === '1.1' }),
  );
  t.deepEqual(
    versions.map((_, at) => baseOf(versions, at)?.version),
    ['1.0', '2.0-rc.1', '1.1', '1.0', '1.0-rc.1', undefined],
  );
});

for (const [from, to, isMarked] of [
  ['1.2.0', '1.3.0', true],
  ['0.2.0', '0.2.1', true],
  ['1', '1.1', true],
  ['1.9', '2.0', false],
  ['0.2.5', '0.3.0', false],
  ['0.0.1', '0.0.2', false],
  ['2.0-rc.1', '2.0', false],
]) {
  test(`an export removed from ${from} to ${to} is ${isMarked ? '' : 'not '}marked`, (t) => {
    const before = read({ tide: ['high'] }, { version: from, prerelease: from.includes('-') });
    const after = read({ tide: [] }, { version: to });
    t.is(breaksSilently(before.release, after.release, changesFrom(before, after)), isMarked);
  });
}
