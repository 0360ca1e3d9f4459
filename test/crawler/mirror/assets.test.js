import test from 'ava';
import { zipSync } from 'fflate';
import { faults } from '../../support/github/index.js';
import { filesOf } from '../../support/registry.js';
import { Repository } from '../../support/repository.js';
import { tarball } from '../../transport/archive/tarball.js';
import { noise, sha256, startMirror } from './mirrored.js';

const TGZ = 'tide-1.0.0.tgz';
const unbuilt = (version) => filesOf('tide', version, { main: 'dist/index.js' });
const built = (code, version = '1.0.0') =>
  tarball({ ...unbuilt(version), 'dist/index.js': code }, { top: 'package' });

const wheel = (code) =>
  Buffer.from(
    zipSync({
      'moon.py': Buffer.from(code),
      'moon-1.0.dist-info/METADATA': Buffer.from(
        'Metadata-Version: 2.1\nName: moon\nVersion: 1.0\n',
      ),
      'moon-1.0.dist-info/WHEEL': Buffer.from('Wheel-Version: 1.0\n'),
    }),
  );

for (const visibility of ['public', 'private']) {
  test(`a .tgz attached later to a ${visibility} release is served, and pinned`, async (t) => {
    const registry = await startMirror(t, 'includePrivate: true\nmirrorPrivate: true');
    const git = Repository.of({ 'v1.0.0': unbuilt('1.0.0') });
    const hosted = registry.github.add('acme/lib-tide', git, { visibility });
    const mirror = () => registry.release('tide', '1.0.0').mirror;
    await registry.crawl();
    t.regex(registry.index().problems[0].fix, /attach/);
    t.like(await registry.cost(), { changed: false, fetches: 0 });

    hosted.publish('v1.0.0', {
      assets: { [TGZ]: built('', '9.0.0'), 'other.zip': Buffer.from('x') },
    });
    t.like(await registry.cost(), { fetches: 0, downloads: 1 });
    t.regex(registry.index().problems[0].message, /tide@9\.0\.0/);
    t.like(await registry.cost(), { changed: false, fetches: 0, downloads: 0 });

    hosted.publish('v1.0.0', { assets: { [TGZ]: built('first') } });
    t.like(await registry.cost(), { fetches: 0, downloads: 1 });
    t.deepEqual(registry.problems(), []);
    t.deepEqual(registry.bytesOf(mirror().native.archives[0]), built('first'));

    hosted.publish('v1.0.0', { assets: { [TGZ]: built('second') } });
    t.like(await registry.cost({ refresh: true }), { downloads: 0 });
    t.like(mirror().native.archives, [{ sha256: sha256(built('first')) }]);
  });
}

test('a failed download blames no author, and the next crawl takes the file', async (t) => {
  const { github, crawl, index, problems } = await startMirror(t);
  const hosted = github.add('acme/lib-tide', Repository.of({ 'v1.0.0': unbuilt('1.0.0') }));
  hosted.publish('v1.0.0', { assets: { [TGZ]: built('first') } });
  for (const fault of [faults.cutBody, faults.html200]) {
    github.intercept = ({ url }) => (url.endsWith(TGZ) ? fault : undefined);
    t.false((await crawl({ maxWaitSeconds: 0 })).complete);
    t.notRegex(index().problems[0].message, /tgz/);
  }
  github.intercept = undefined;
  await crawl();
  t.deepEqual(problems(), []);
});

test('the fix says so where the crawl cannot see what is attached', async (t) => {
  const { github, crawl, index } = await startMirror(t);
  github.add('acme/tide', Repository.of({ 'v1.0.0': unbuilt('1.0.0') }));
  await crawl({ sources: [`git:${github.url}/acme/tide`], token: undefined });
  t.regex(index().problems[0].fix, /attach.*with a token/);
});

test('wheels join the source archive as they come, and keep their first bytes', async (t) => {
  const registry = await startMirror(t, 'mirrorLimit: 10 kB');
  const files = { 'pyproject.toml': '[project]\nname = "moon"\nversion = "1.0"\n', 'moon.py': '' };
  const hosted = registry.github.add('acme/lib-moon', Repository.of({ 'v1.0': files }));
  const [pure, linux, mac] = [
    'py3-none-any',
    'py3-none-linux_x86_64',
    'py3-none-macosx_11_0_arm64',
  ].map((tags) => `moon-1.0-${tags}.whl`);
  const served = () =>
    registry.release('moon', '1.0').mirror.native.archives.map(({ path }) => path.split('/').pop());
  hosted.publish('v1.0', { assets: { [pure]: wheel('first') } });
  await registry.crawl();
  t.deepEqual(served(), ['moon-1.0.tar.gz', pure]);
  const before = registry.stored();
  const { api } = await registry.cost();

  const large = wheel(noise(20_000));
  hosted.publish('v1.0', {
    assets: { [pure]: wheel('second'), [linux]: large, [mac]: Buffer.from('cut') },
  });
  t.like(await registry.cost(), { fetches: 0, downloads: 1 });
  t.deepEqual(registry.stored(), before);
  t.regex(
    registry
      .index()
      .problems.map(({ message }) => message)
      .join(),
    /limit is 10 kB.*whole wheel/,
  );
  t.like(await registry.cost(), { changed: false, downloads: 0, api });

  hosted.publish('v1.0', { assets: { [pure]: wheel('second'), [linux]: large } });
  await registry.crawl();
  t.notRegex(registry.text(), /whole wheel/);
  registry.configure('');
  await registry.crawl();
  t.deepEqual([served(), registry.problems()], [['moon-1.0.tar.gz', pure, linux], []]);
  t.like(registry.stored(), before);
});

test('a wheel that comes after a moved tag does not join the files that were published', async (t) => {
  const { github, crawl, accept, release } = await startMirror(t);
  const files = { 'pyproject.toml': '[project]\nname = "moon"\nversion = "1.0"\n', 'moon.py': '' };
  const hosted = github.add('acme/lib-moon', Repository.of({ 'v1.0': files }));
  await crawl();
  const { native } = release('moon', '1.0').mirror;
  hosted.git.release('v1.0', { ...files, 'moon.py': 'moved' });
  hosted.publish('v1.0', { assets: { 'moon-1.0-py3-none-any.whl': wheel('moved') } });
  await crawl();
  await accept('moon@1.0');
  await crawl();
  t.deepEqual(release('moon', '1.0').mirror.native, native);
});
