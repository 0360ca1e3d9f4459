import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { projectRoot } from '../support/folders.js';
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

test("a licence is the manifest's, else the host's, else that of a file with nothing else in it", async (t) => {
  const { github, crawl, pkg } = await startRegistry(t);
  const mit = readFileSync(join(projectRoot, 'LICENSE'), 'utf8');
  const cases = {
    plain: [{ 'LICENSE.md': mit }, 'MIT'],
    declared: [{ LICENSE: mit, 'package.yml': 'license: ISC' }, 'ISC'],
    hosted: [{ LICENSE: mit }, 'Zlib'],
    two: [{ 'LICENSE-A': mit, 'LICENSE-B': 'Other terms' }, null],
    before: [{ LICENSE: `Only schools may use this, as follows.\n${mit}` }, null],
    within: [{ LICENSE: mit.replace('THE SOFTWARE IS', 'It must not be used at sea. $&') }, null],
    after: [{ LICENSE: `${mit}\nNot for sale.` }, null],
  };
  for (const [name, [files]] of Object.entries(cases))
    github.add(`acme/lib-${name}`, Repository.of({ 'v1.0': files }));
  github.find('acme/lib-hosted').license = 'Zlib';
  for (const turn of ['first', 'idle']) {
    await crawl();
    for (const [name, [, expected]] of Object.entries(cases))
      t.is(pkg(name).license, expected, `${name}, ${turn}`);
  }
});
