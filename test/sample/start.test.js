import test from 'ava';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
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
    ['calendar bad-tag', 'csv version-mismatch', 'planner bad-manifest', 'roman no-releases'],
  );
  for (const { name, readme, versions } of packages) {
    t.true(existsSync(join(cwd, '_site/packages', name, 'index.html')), name);
    t.truthy(readme, name);
    for (const { modules, dependencies } of versions) {
      t.true(modules.includes(name), name);
      t.true(
        dependencies.every((dependency) => dependency.package !== null),
        name,
      );
    }
  }
  t.deepEqual((await start()).packages, packages);
});
