import test from 'ava';
import { startRegistry } from '../support/registry.js';
import { Repository } from '../support/repository.js';

test("a description is the manifest's, else the host's, else the README's first sentence", async (t) => {
  const { github, crawl, pkg } = await startRegistry(t);
  const readme = { 'README.md': '# Tide\n\nTide tables for a harbour. More follows.' };
  const add = (name, files) =>
    github.add(`acme/lib-${name}`, Repository.of({ 'v1.0': { ...readme, ...files } }));
  add('tide', { 'go.mod': 'module example.org/tide' });
  add('moon', { 'package.yml': 'description: Phases' });
  for (const [onHost, expected] of [
    [null, 'Tide tables for a harbour.'],
    [':ocean::fish: Tides :nope: std::link::a', '🌊🐟 Tides :nope: std::link::a'],
    [null, 'Tide tables for a harbour.'],
  ]) {
    github.find('acme/lib-tide').description = onHost;
    github.find('acme/lib-moon').description = onHost;
    await crawl();
    t.deepEqual([pkg('tide').description, pkg('moon').description], [expected, 'Phases']);
  }
});
