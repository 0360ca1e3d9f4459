import test from 'ava';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { textOf } from '../site/registry.js';
import { run } from '../support/command.js';
import { projectRoot, readJson, tempFolder } from '../support/folders.js';

test('npm start builds the sample, and the same one again', async (t) => {
  const cwd = tempFolder(t);
  const start = async () => {
    const script = join(projectRoot, 'dist/sample/start.js');
    const { code, stderr } = await run(process.execPath, [script], { cwd });
    t.is(code, 0, stderr);
    return readJson(cwd, '_site/index.json');
  };
  const { packages, problems } = await start();
  t.deepEqual(
    problems.map((problem) => `${problem.package} ${problem.code}`),
    ['calendar bad-tag', 'csv version-mismatch', 'roman no-releases'],
  );
  for (const { name, readme, versions } of packages) {
    t.truthy(readme, name);
    for (const { dependencies, mirror } of versions) {
      t.truthy(mirror.source, name);
      t.true(
        dependencies.every((dependency) => dependency.package ?? dependency.platform),
        name,
      );
    }
  }
  for (const [address, text] of [
    ['about', /Its 18 packages .* npm sample-contrast, sample-rgb/],
    ['browse', /Scheme 13 npm 2 .*Cargo 1/],
    ['packages/sample-contrast', /Set up once npm .*Then install npm install @sample\/contrast/],
    ['packages/sample-contrast', /@sample\/rgb >=1\.1\.0 <2 .*In the same repository sample-rgb/],
    ['packages/json', /tagshelf source add index:http:\/\/127\.0\.0\.1:8080\/index\.json/],
    ['packages/json/versions', /removes exports without a major step .*stop exporting escape/],
    ['packages/luhn/versions', /Spaces in a number are ignored/],
    ['packages/planner/versions', /bad-manifest/],
    ['packages/heap/api', /\(make-heap less\?\) An empty heap/],
  ])
    t.regex(textOf(readFileSync(join(cwd, '_site', address, 'index.html'), 'utf8')), text);
  t.deepEqual((await start()).packages, packages);
});
