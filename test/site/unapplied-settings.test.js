import test from 'ava';
import { join } from 'node:path';
import { readConfig } from '../../dist/registry/config.js';
import { buildSite } from '../../dist/site/index.js';
import { unappliedSettings } from '../../dist/site/unapplied-settings.js';
import { startRegistry } from '../support/registry.js';

test('a build names each edit of registry.yml that waits for a crawl, until that has run', async (t) => {
  const registry = await startRegistry(t);
  registry.add('tide', '1.0', '2.0');
  registry.add('moon', '1.0');
  await registry.crawl();
  const waiting = async () =>
    unappliedSettings(await readConfig(registry.data), registry.index()).map((text) =>
      /"(\w+)" .* for (.*), which/.exec(text).slice(1).join(' '),
    );
  const both = ['withdraw tide@2.0', 'deprecated tide'];
  for (const [yaml, expected] of [
    ['withdraw: [tide@2.0, none@1]\ndeprecated: {tide: use tides, none: x}', both],
    ['', both],
    ['exclude: [m*]', ['exclude moon']],
  ]) {
    registry.configure(yaml);
    t.deepEqual(await waiting(), expected);
    await registry.crawl();
    t.deepEqual(await waiting(), []);
  }
  registry.configure('withdraw: [tide@2.0]');
  const { warnings } = await buildSite({ data: registry.data, out: join(registry.root, 'site') });
  t.regex(warnings.join(), /tide@2.0, .* Run "tagshelf crawl"/);
});
