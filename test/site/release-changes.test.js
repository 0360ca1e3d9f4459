import test from 'ava';
import { changesFrom } from '../../dist/site/catalogue/release-changes.js';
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
