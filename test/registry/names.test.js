import test from 'ava';
import { splitSpec } from '../../dist/registry/names.js';

test('NAME@VERSION splits at the first @ after the name', (t) => {
  const cases = {
    Tide: { name: 'tide' },
    'tide@': { name: 'tide', selector: '', version: '' },
    'Tide@v1.2-RC': { name: 'tide', selector: 'v1.2-RC', version: '1.2-RC' },
    '@sea/tide': { name: '@sea/tide' },
    '@sea/tide@1.2': { name: '@sea/tide', selector: '1.2', version: '1.2' },
    'tide@tide@1.2': { name: 'tide', selector: 'tide@1.2', version: 'tide@1.2' },
  };
  for (const [spec, parts] of Object.entries(cases)) t.deepEqual(splitSpec(spec), parts);
});
