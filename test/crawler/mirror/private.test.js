// Code that takes a login reaches the site only under mirrorPrivate.
import test from 'ava';
import { join } from 'node:path';
import { tagshelf } from '../../support/command.js';
import { writeFiles } from '../../support/folders.js';
import { faults } from '../../support/github/index.js';
import { filesOf } from '../../support/registry.js';
import { tarball } from '../../transport/archive/tarball.js';
import { serve } from '../../transport/http/server.js';
import { pkgfile, registry as shelfOf } from '../discover/registry.js';
import { mirroredIn, namedIn, startMirror, storedIn } from './mirrored.js';

test('a private repository is mirrored only under mirrorPrivate', async (t) => {
  const registry = await startMirror(t, 'includePrivate: true');
  registry.add('tide', '1.0.0').visibility = 'private';
  registry.add('moon', '1.0.0').visibility = 'internal';
  const warnings = [];
  const onProgress = ({ kind, message }) => kind === 'warning' && warnings.push(message);
  t.like(await registry.cost({ onProgress }), { fetches: 0 });
  t.regex(warnings.join(), /leaves out 2 private packages.*mirrorPrivate/);
  t.deepEqual([registry.stored(), registry.problems()], [{}, []]);
  registry.configure('includePrivate: true\nmirrorPrivate: true');
  t.like(await registry.cost(), { fetches: 2, complete: true });
  t.deepEqual(registry.mirrored(), ['moon@1.0.0', 'tide@1.0.0']);
});

test("a repository that only the user's git settings open is private", async (t) => {
  const { github, data, root, add, mirrored, configure } = await startMirror(t);
  add('moon', '1.0.0');
  add('tide', '1.0.0').visibility = 'private';
  const helper = `!f() { echo username=ada; echo password=${github.token}; }; f`;
  writeFiles(root, { '.gitconfig': `[credential]\nhelper = "${helper}"` });
  const sources = ['moon', 'tide'].map((name) => `git:${github.url}/acme/lib-${name}`);
  const args = ['crawl', ...sources, '--data', data, '--api-url', github.apiUrl];
  const crawl = () =>
    tagshelf(args, { env: { HOME: root, GIT_CONFIG_GLOBAL: join(root, '.gitconfig') } });
  t.regex((await crawl()).stderr, /leaves out 1 private package, such as lib-tide/);
  t.deepEqual(mirrored(), ['lib-moon@1.0.0']);
  configure('mirrorPrivate: true');
  await crawl();
  t.deepEqual(mirrored(), ['lib-moon@1.0.0', 'lib-tide@1.0.0']);
});

test('a repository that is made private keeps what was public, and gets no more', async (t) => {
  const registry = await startMirror(t, 'includePrivate: true');
  const hosted = registry.add('tide', '1.0.0');
  await registry.crawl();
  hosted.visibility = 'private';
  hosted.git.release('v2.0.0', filesOf('tide', '2.0.0'));
  await registry.crawl();
  t.deepEqual([registry.pkg('tide').latest, registry.mirrored()], ['2.0.0', ['tide@1.0.0']]);
});

test('a repository waits for the next crawl if it cannot be told to be public', async (t) => {
  const { github, add, crawl, mirrored } = await startMirror(t);
  add('tide', '1.0.0');
  const options = { sources: [`git:${github.url}/acme/lib-tide`], token: undefined };
  github.intercept = () =>
    github.requests.slice(0, -1).some(({ isFetch }) => isFetch) ? faults.status : undefined;
  const { unread } = await crawl({ ...options, maxWaitSeconds: 0 });
  t.regex(unread[0].reason, /not mirrored yet/);
  t.deepEqual(mirrored(), []);
  github.intercept = undefined;
  await crawl(options);
  t.deepEqual(mirrored(), ['lib-tide@1.0.0']);
});

function mirrorOf(t, sources, settings = '') {
  const shelf = shelfOf(t, sources);
  writeFiles(shelf.data, { 'registry.yml': `mirror: true\n${settings}` });
  return shelf;
}

test('an archive source is downloaded once, and one behind a password counts as private', async (t) => {
  const { url, log } = await serve(t, { '*': tarball(pkgfile('1.2')) });
  const { index } = await mirrorOf(t, [`${url}/tide-1.2.tar.gz`]).crawl();
  t.deepEqual([mirroredIn(index), log.length], [['tide@1.2'], 1]);
  const secret = mirrorOf(t, [`${url.replace('//', '//me:secret@')}/tide-1.2.tar.gz`]);
  t.deepEqual((await secret.crawl()).releases, ['tide@1.2']);
  t.deepEqual(storedIn(secret.data), {});
});

test("another index's releases come from their repositories, if anyone may fetch those", async (t) => {
  const upstream = await startMirror(t, 'includePrivate: true\nmirrorPrivate: true');
  upstream.add('tide', '1.0.0', '2.0.0');
  upstream.add('secret', '1.0.0').visibility = 'private';
  await upstream.crawl();
  const source = `index:${join(upstream.data, 'index.json')}`;
  const unmirrored = await shelfOf(t, [source]).crawl();
  t.deepEqual(namedIn(unmirrored.index), {});

  const shelf = mirrorOf(t, [source]);
  const { index, complete } = await shelf.crawl();
  t.deepEqual([complete, mirroredIn(index)], [true, ['tide@2.0.0', 'tide@1.0.0']]);
  t.deepEqual(storedIn(shelf.data), namedIn({ packages: [upstream.pkg('tide')] }));
  t.like(await shelf.crawl(), { changed: false, spent: { git: 0 } });
});

test("the user's git settings do not open another index's private repository", async (t) => {
  const upstream = await startMirror(t, 'includePrivate: true');
  const { github, root } = upstream;
  upstream.add('secret', '1.0.0').visibility = 'private';
  await upstream.crawl();
  const login = github.url.replace('//', `//ada:${github.token}@`);
  writeFiles(root, {
    '.gitconfig': `[url "${login}/"]\ninsteadOf = ${github.url}/`,
    'second/registry.yml': 'mirror: true',
  });
  const args = ['index:data/index.json', '--data', 'second'];
  const env = { HOME: root, GIT_CONFIG_GLOBAL: join(root, '.gitconfig') };
  const { code, stdout, stderr } = await upstream.command(args, env);
  t.is(code, 0, stderr);
  t.deepEqual(storedIn(join(root, 'second')), {});
  t.regex(stdout, /1\.0\.0 is not mirrored: it is gone, or cannot be fetched without a login/);
});
