import test from 'ava';
import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../support/command.js';
import { projectRoot, tempFolder } from '../support/folders.js';

test("CI's closing line counts what passed even when ava does not", async (t) => {
  const cwd = tempFolder(t, {
    'package.json': '{ "type": "module" }',
    'test.js': `import test from 'ava';
      test('one', (t) => t.pass());
      test('two', (t) => t.pass());
      test('three', (t) => t.fail('9 tests passed'));
      test.skip('four', (t) => t.pass());`,
  });
  symlinkSync(join(projectRoot, 'node_modules'), join(cwd, 'node_modules'));
  const { stdout } = await run(join(cwd, 'node_modules/.bin/ava'), [], { cwd });
  const counter = join(projectRoot, 'scripts/count-tests.js');
  const line = execFileSync(process.execPath, [counter], { input: stdout, encoding: 'utf8' });
  t.is(line, '2 passed, 1 failed, 1 skipped\n');
});
