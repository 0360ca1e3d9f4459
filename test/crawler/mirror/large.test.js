// In a file of its own, since it lowers a limit for the whole process.
import test from 'ava';
import { limits } from '../../../dist/registry/limits.js';
import { faults } from '../../support/github/index.js';
import { Repository } from '../../support/repository.js';
import { noise, startMirror } from './mirrored.js';

test('a repository with too much for one fetch still has its latest release mirrored', async (t) => {
  limits.fetchBytes = 100_000;
  const registry = await startMirror(t);
  const { github } = registry;
  github.add(
    'acme/lib-tide',
    Repository.of({ 'v1.0': { data: noise(500_000) }, 'v2.0': { data: 'small' } }),
  );
  // A fetch is measured while it runs, so the first must not end.
  let fetches = 0;
  github.intercept = ({ isFetch }) => (isFetch && fetches++ === 0 ? faults.stall : undefined);
  t.like(await registry.cost(), { complete: true, fetches: 2 });
  t.deepEqual(registry.mirrored(), ['tide@2.0']);
  t.regex(registry.release('tide', '1.0').unmirrored.source, /too large/);
  t.like(await registry.cost(), { changed: false, fetches: 0 });
});
