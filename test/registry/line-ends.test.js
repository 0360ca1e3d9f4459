import test from 'ava';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { contentPath, readContent } from '../../dist/registry/data-folder.js';
import { contentId } from '../../dist/registry/object-id.js';
import { openContent } from '../../dist/site/output/content.js';
import { run } from '../support/command.js';
import { startRegistry } from '../support/registry.js';

test('content files keep their hashes through a checkout with core.autocrlf', async (t) => {
  const registry = await startRegistry(t);
  registry.add('tide', '1.0');
  await registry.crawl();
  const { data } = registry;
  const id = registry.pkg('tide').readme;
  const file = join(data, contentPath(id));
  const git = (...args) => run('git', ['-c', 'core.autocrlf=true', ...args], { cwd: data });
  async function checkOut() {
    await git('add', '--all');
    rmSync(file);
    await git('checkout', '--', '.');
    return readFileSync(file, 'utf8');
  }
  await git('init');
  t.is(contentId(await checkOut()), id);

  // The first release wrote no attributes.
  rmSync(join(data, '.gitattributes'));
  t.regex(await checkOut(), /\r\n/);
  t.is(contentId(await readContent(data, id)), id);
  t.is(contentId(openContent(data).text(id)), id);
});
