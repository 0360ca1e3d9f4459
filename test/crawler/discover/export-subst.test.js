import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { createClient } from '../../../dist/client/index.js';
import { readArchive } from '../../../dist/transport/index.js';
import { filesOf, startRegistry } from '../../support/registry.js';

const CODE = 'def find(tag: str, other): pass\n';
const LOG = '(HEAD -> main, tag: v0.1)\n';
const FILES = {
  ...filesOf('tide', '1.0'),
  '.gitattributes': '/.git_archival.txt export-subst\n/.gitattributes export-ignore\n',
  '.git_archival.txt': 'node: $Format:%H$\nref-names: $Format:%D$\n',
  'src/.gitattributes': '*.py text export-subst\nplain.py -export-subst\n',
  'src/deep/version.py': `refs = "$Format:%d$"\n${CODE}`,
  'src/plain.py': LOG,
  'docs/log.txt': LOG,
};

async function world(t) {
  const registry = await startRegistry(t);
  const { git } = registry.add('tide');
  git.refs.set('refs/heads/release/1.x', git.release('v1.0', FILES));
  const url = `${registry.github.url}/acme/lib-tide/archive/refs/tags/v1.0.tar.gz`;
  const project = join(registry.root, 'app');
  mkdirSync(project);
  const { data, root, github } = registry;
  const options = { project, cache: join(root, 'cache'), sources: [`index:${data}`] };
  return {
    ...registry,
    ...{ git, url, crawl: () => registry.crawl({ sources: [url] }) },
    install: () => createClient({ ...options, apiUrl: github.apiUrl }).install(['tide']),
    read: (path) => readFileSync(join(project, 'packages/tide', path), 'utf8'),
  };
}

test("a tag's tarball with export-subst stays the same release as branches move", async (t) => {
  const { git, crawl, install, read, problems } = await world(t);
  await crawl();
  git.commit({ later: '' });
  t.false((await crawl()).changed);
  await install();
  t.regex(read('.git_archival.txt'), /^ref-names: tag: v1\.0$/m);
  t.is(read('src/deep/version.py'), `refs = " (tag: v1.0)"\n${CODE}`);
  t.deepEqual([read('src/plain.py'), read('docs/log.txt')], [LOG, LOG]);
  git.refs.delete('refs/heads/release/1.x');
  t.false((await crawl()).changed);

  git.release('v1.0', { ...FILES, 'src/deep/version.py': 'other' });
  await crawl();
  t.deepEqual(problems(), ['tag-moved tide']);
});

test('a tarball that was pinned with its branch names keeps that pin', async (t) => {
  const { url, root, data, text, release, crawl, install, read, problems } = await world(t);
  await crawl();
  const { value: asSent } = await readArchive((await fetch(url)).body, root, () => true);
  t.not(asSent.tree, release('tide', '1.0').tree);
  writeFileSync(
    join(data, 'index.json'),
    text().replaceAll(release('tide', '1.0').tree, asSent.tree),
  );
  await crawl();
  t.deepEqual(problems(), []);
  await install();
  t.regex(read('.git_archival.txt'), /HEAD -> main/);
});
