// Once published, an archive's bytes never change.
import test from 'ava';
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { archivesOf, publishedPath, storedPath } from '../../../dist/registry/mirror.js';
import { buildSite } from '../../../dist/site/index.js';
import { cleanEnvironment, mainScript, run } from '../../support/command.js';
import { writeFiles } from '../../support/folders.js';
import { faults } from '../../support/github/index.js';
import { filesOf, repositoryOf, SOURCE } from '../../support/registry.js';
import { namedIn, noise, sha256, startMirror, storedIn } from './mirrored.js';

async function published(t) {
  const registry = await startMirror(t);
  const { git } = registry.add('tide', '1.0.0', '2.0.0');
  registry.add('moon', '1.0.0');
  await registry.crawl();
  return { ...registry, git, before: registry.stored(), first: registry.index() };
}

const mirrorFields = ({ packages }) =>
  packages.flatMap(({ versions }) => versions.map(({ mirror }) => JSON.stringify(mirror))).sort();

test('each release has its archives, which nothing but "exclude" changes', async (t) => {
  const registry = await published(t);
  const { github, git, data, before, first } = registry;
  t.deepEqual(registry.mirrored(), ['moon@1.0.0', 'tide@2.0.0', 'tide@1.0.0']);
  t.deepEqual(before, namedIn(first));
  t.is(Object.keys(before).length, 6);

  const events = {
    'a lost cache': () => rmSync(join(data, '.cache'), { recursive: true }),
    'a refresh': () => ({ refresh: true }),
    'a reread': () =>
      writeFileSync(
        join(data, 'index.json'),
        registry.text().replace(/"readerVersion": \d+/g, '"readerVersion": 0'),
      ),
    'a moved tag': () => void git.release('v2.0.0', filesOf('tide', '2.0.0', { new: true })),
    'a withdrawal': () => void registry.configure('withdraw: [moon@1.0.0]'),
    'a deleted tag': () => git.deleteTag('v1.0.0'),
    'a rename': () => void github.rename('acme/lib-tide', 'acme/lib-tides'),
    'another prefix': () => ({ sources: ['github-org::acme'] }),
    'a smaller budget': () => void registry.configure('mirrorBudget: 1 kB\nmirrorLimit: 0.1 kB'),
    'the mirror turned off': () => (registry.turnOff(), { refresh: true }),
    'a deleted repository': () => (registry.configure(''), void github.remove('acme/lib-moon')),
  };
  for (const [event, happen] of Object.entries(events)) {
    t.like(await registry.cost(happen()), { fetches: 0, complete: true }, event);
    t.deepEqual(registry.stored(), before, event);
    t.deepEqual(mirrorFields(registry.index()), mirrorFields(first), event);
  }

  registry.turnOff();
  const out = join(registry.root, 'site');
  await buildSite({ data, out });
  for (const archive of first.packages.flatMap(({ versions }) => versions.flatMap(archivesOf)))
    t.is(sha256(readFileSync(join(out, publishedPath(archive)))), archive.sha256);

  registry.configure('exclude: [moon]');
  await registry.crawl();
  t.deepEqual(registry.stored(), namedIn({ packages: [first.packages[1]] }));
});

test('an accepted moved tag gets a new archive, and old checksums keep their bytes', async (t) => {
  const registry = await published(t);
  const old = registry.release('tide', '2.0.0').mirror;
  registry.git.release('v2.0.0', filesOf('tide', '2.0.0', { new: true }));
  await registry.crawl();
  await registry.accept('tide@2.0.0');
  await registry.crawl();

  const { source, former, native } = registry.release('tide', '2.0.0').mirror;
  t.not(source.sha256, old.source.sha256);
  t.deepEqual([former, native], [[old.source], old.native]);
  t.deepEqual(registry.stored(), { ...registry.before, [storedPath(source)]: source.sha256 });
  t.deepEqual(registry.problems(), ['not-mirrored tide v2.0.0']);
  t.like(await registry.cost(), { changed: false, fetches: 0 });
  registry.git.release('v2.0.1', filesOf('tide', '2.0.1'));
  await registry.crawl();
  t.deepEqual(registry.problems(), []);
});

test('a release stays in the registry that served it, whichever manifest is read later', async (t) => {
  const registry = await published(t);
  const out = join(registry.root, 'site');
  registry.git.release('v2.0.0', { 'composer.json': '{"name":"acme/tide"}' });
  await registry.crawl();
  await registry.accept('tide@2.0.0');
  await registry.crawl();
  await registry.crawl({ refresh: true });
  t.is(registry.release('tide', '2.0.0').ecosystem, 'composer');
  await buildSite({ data: registry.data, out, url: 'https://a.example' });
  t.truthy(JSON.parse(readFileSync(join(out, 'npm/tide'))).versions['2.0.0']);
  t.false(existsSync(join(out, 'composer')));
});

for (const newcomer of ['a new repository', 'another package']) {
  test(`archives outlive their name's going to ${newcomer}`, async (t) => {
    const registry = await published(t);
    const { github } = registry;
    github.remove('acme/lib-tide');
    if (newcomer === 'another package') github.rename('acme/lib-moon', 'acme/lib-tide');
    else github.add('acme/lib-tide', repositoryOf('tide2', '1.0.0', '3.0.0'));
    await registry.crawl();
    await registry.accept('tide');
    await registry.crawl({ allowRemovals: true });
    t.like(registry.stored(), registry.before);
    t.like(namedIn(registry.index()), registry.before);
  });
}

test('a lost archive comes back with the same bytes, and a damaged one is not published', async (t) => {
  const { data, root, crawl, stored, before, release } = await published(t);
  for (const folder of ['mirror', 'content']) rmSync(join(data, folder), { recursive: true });
  t.false((await crawl()).changed);
  t.deepEqual(stored(), before);

  const path = storedPath(release('moon', '1.0.0').mirror.source);
  writeFileSync(join(data, path), 'other bytes');
  const { warnings } = await buildSite({ data, out: join(root, 'site'), url: 'https://a.example' });
  t.like(warnings, { length: 1 });
  t.regex(warnings[0], /1 release, such as moon@1\.0\.0, are missing or damaged/);
  t.false(existsSync(join(root, 'site', path)));
  await crawl({ refresh: true });
  t.deepEqual(stored(), before);
});

test('bytes that another Tagshelf made stay, and are never replaced by those of this one', async (t) => {
  const { data, text, crawl, stored, release, bytesOf } = await published(t);
  const [ours] = release('moon', '1.0.0').mirror.native.archives;
  const bytes = gzipSync(gunzipSync(bytesOf(ours)), { level: 0 });
  const theirs = { ...ours, sha256: sha256(bytes) };
  rmSync(join(data, storedPath(ours)));
  writeFiles(data, {
    [storedPath(theirs)]: bytes,
    'index.json': text().replace(ours.sha256, theirs.sha256),
  });
  const before = stored();
  await crawl({ refresh: true });
  t.deepEqual(stored(), before);

  rmSync(join(data, storedPath(theirs)));
  await crawl();
  t.deepEqual(release('moon', '1.0.0').mirror.native.archives, [theirs]);
  t.false(storedPath(theirs) in stored());
});

test('archives that no index names are left alone', async (t) => {
  const { data, github, crawl, stored, before } = await published(t);
  rmSync(join(data, 'index.json'));
  github.remove('acme/lib-tide');
  await crawl();
  t.deepEqual(stored(), before);
});

test('a checkout with core.autocrlf has the same archives', async (t) => {
  const { root, data, before } = await published(t);
  const git = (...args) =>
    execFileSync('git', ['-c', 'core.autocrlf=true', ...args], {
      cwd: root,
      env: cleanEnvironment(),
    });
  writeFileSync(join(root, '.gitattributes'), '* text eol=crlf\n');
  git('init', '--quiet');
  git('-c', 'core.safecrlf=false', 'add', '--all');
  git('checkout-index', '--all', '--prefix=copy/');
  t.deepEqual(storedIn(join(root, 'copy/data')), before);
  t.regex(git('check-attr', 'text', join(data, Object.keys(before)[0])).toString(), /unset/);
});

test('a failed fetch leaves the release listed, and the next crawl mirrors it', async (t) => {
  const registry = await published(t);
  registry.git.release('v3.0.0', filesOf('tide', '3.0.0'));
  registry.add('star', '1.0.0');
  registry.github.intercept = ({ isFetch, url }) =>
    isFetch && url.includes('tide') ? faults.cutBody : undefined;
  const { complete, unread } = await registry.crawl({ maxWaitSeconds: 0 });
  t.like([complete, unread], [false, [{ subject: 'tide' }]]);
  t.like(registry.release('tide', '3.0.0'), { mirror: undefined, unmirrored: undefined });
  t.true(registry.mirrored().includes('star@1.0.0'));

  registry.github.intercept = undefined;
  t.like(await registry.cost(), { complete: true, fetches: 1 });
  t.true(registry.mirrored().includes('tide@3.0.0'));
});

test('killed while archives are moved in, the index names none that is absent', async (t) => {
  const registry = await published(t);
  for (let minor = 1; minor <= 20; minor++)
    registry.git.release(`v2.${minor}.0`, filesOf('tide', `2.${minor}.0`));
  const running = registry.command([SOURCE], {
    GITHUB_TOKEN: registry.github.token,
    TZ: 'Asia/Tokyo',
  });
  const watcher = watch(join(registry.data, 'mirror'), () => running.child.kill('SIGKILL'));
  await running;
  watcher.close();
  t.like(registry.stored(), { ...registry.before, ...namedIn(registry.index()) });
  await registry.crawl();
  t.is(registry.mirrored().length, 23);
  t.deepEqual(registry.stored(), namedIn(registry.index()));
});

test('when an archive cannot be written whole, the old state stays', async (t) => {
  const { root, github, git, text, stored, before, crawl, mirrored } = await published(t);
  const index = text();
  // Git's pack holds the copies once, but no compressor sees that far back.
  const copies = Array.from({ length: 8 }, (_, at) => [`data/${at}`, noise(40_000)]);
  git.release('v3.0.0', { ...filesOf('tide', '3.0.0'), ...Object.fromEntries(copies) });
  const command = [process.execPath, mainScript, 'crawl', SOURCE, '--api-url', github.apiUrl];
  const limited = ['-c', 'trap "" XFSZ; ulimit -f 200; exec "$@"', 'sh', ...command];
  const { code, stderr } = await run('sh', limited, {
    cwd: root,
    env: { GITHUB_TOKEN: github.token },
  });
  t.is(code, 1);
  t.regex(stderr, /tagshelf: EFBIG/);
  t.deepEqual([text(), stored()], [index, before]);
  await crawl();
  t.true(mirrored().includes('tide@3.0.0'));
});
