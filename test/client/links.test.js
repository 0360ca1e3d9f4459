import test from 'ava';
import { writeFiles } from '../support/folders.js';
import { cachedWorld } from './world.js';

const php = { manifest: 'composer.json', declaredName: 'acme/log' };

test("a link of the first release's across ecosystems is not followed", async (t) => {
  const crate = (name, needs) => ({ '1.0': { manifest: 'Cargo.toml', declaredName: name, needs } });
  const registry = cachedWorld(t, {
    tide: crate('tide', { log: '*', moon: '*' }),
    moon: crate('moon'),
    log: { '1.0': php },
  });
  const index = JSON.parse(registry.indexText());
  index.packages[0].versions[0].dependencies[0].package = 'log';
  writeFiles(registry.root, { 'index.json': JSON.stringify(index) });
  const app = registry.project();
  await app.install(['tide']);
  t.deepEqual(await app.versions(), { moon: '1.0', tide: '1.0' });
});

for (const [file, text, expected] of [
  ['Cargo.toml', '[package]\nname = "app"\n[dependencies]\nlog = "1"\nmoon = "1"', ['moon']],
  ['package.yml', 'dependencies: [log]', ['log']],
  ['package.scm', '(package (name app) (dependencies (moon sun)))', ['moon', 'sun']],
]) {
  test(`a project's ${file} is linked by the crawl's rules`, async (t) => {
    const app = cachedWorld(t, {
      log: { '1.0': php },
      moon: { '1.0': {} },
      sun: { '1.0': {} },
    }).project();
    app.write({ [file]: text });
    await app.install([]);
    t.deepEqual(Object.keys(await app.versions()), expected);
  });
}
