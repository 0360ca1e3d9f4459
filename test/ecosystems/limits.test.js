import { join } from 'node:path';
import test from 'ava';
import { run } from '../support/command.js';
import { projectRoot } from '../support/folders.js';

const refusals = {
  'nested lists': /^pkgfile:1:201: .*200 levels/,
  'nested comments': /^pkgfile:1:1: .*never closed/,
  'nested JSON': /^package.json:1:205: .*200 levels/,
  'nested YAML': /^package.yml:1:.*200/,
  'nested TOML': /^Cargo.toml:1:.*nested/,
  'YAML aliases': /^package.yml.*aliases/,
  'nested program': /^mix.exs:1:201: .*200 levels/,
  'doubling lists': /^setup.py: .*more than 2,000 dependencies/,
  'many dependencies': /^pkgfile: .*more than 2,000 dependencies/,
  'a chain of re-exports': /more than 200,000 exported and imported names/,
  'many exports': /^a.sld: .*20,000 names/,
  'shared includes': /more than 200,000 exported and imported names/,
};

test('extreme files are read or refused under a 256 MB heap', async (t) => {
  const script = join(projectRoot, 'test/ecosystems/read-extremes.js');
  const { code, stdout, stderr } = await run(process.execPath, [
    '--max-old-space-size=256',
    script,
  ]);
  t.is(code, 0, stderr);
  const faults = JSON.parse(stdout);
  for (const [name, message] of Object.entries(refusals)) t.regex(faults[name], message, name);
  t.deepEqual(
    Object.keys(faults).filter((name) => faults[name]),
    Object.keys(refusals),
  );
});
