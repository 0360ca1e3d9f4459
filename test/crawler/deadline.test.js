import test from 'ava';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { faults } from '../support/github/index.js';
import { SOURCE, startRegistry } from '../support/registry.js';

const VERSIONS = Array.from({ length: 10 }, (_, minor) => `1.${minor}`);

const undated = (data) =>
  readFileSync(join(data, 'index.json'), 'utf8').replace(/"updatedAt".*/, '');

for (const [how, options, amount] of [
  ['GraphQL', {}, 60],
  ['git', { token: undefined }, 2],
]) {
  test.serial(`short crawls over ${how} write whole packages, and add up`, async (t) => {
    const registry = await startRegistry(t);
    const { github } = registry;
    for (let serial = 0; serial < amount; serial++) registry.add(`p${serial}`, ...VERSIONS);
    const reference = join(registry.root, 'reference');
    await registry.crawl({ ...options, data: reference });
    const needed = github.requests.length;

    // The host hangs just before a full crawl would end, so the deadline always strikes.
    let left;
    github.intercept = () => (--left > 0 ? undefined : faults.hang());
    let result;
    // On a slow machine, a crawl needs more time to get as far as that.
    for (let deadlineSeconds = 1; !result?.index.packages.length; deadlineSeconds *= 2) {
      left = needed;
      result = await registry.crawl({ ...options, deadlineSeconds });
    }
    t.false(result.complete);
    t.is(result.index.packages.length + result.unread.length, amount);
    for (const { versions } of result.index.packages) t.is(versions.length, VERSIONS.length);
    for (const { reason } of result.unread) t.is(reason, 'the deadline passed');

    left = needed;
    const rest = await registry.crawl({ ...options, deadlineSeconds: 100 });
    t.true(rest.complete);
    t.is(undated(registry.data), undated(reference));
  });
}

test('the deadline ends a wait for the quota, with exit 3 and nothing lost', async (t) => {
  const registry = await startRegistry(t);
  registry.add('tide', '1.0');
  await registry.crawl();
  const before = registry.text();
  registry.github.intercept = () => faults.secondary429(600);
  const { code, stderr } = await registry.command([SOURCE, '--deadline', '1.5']);
  t.is(code, 3, stderr);
  t.regex(stderr, /the deadline passed/);
  t.is(registry.text(), before);
});
