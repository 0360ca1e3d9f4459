import { join } from 'node:path';
import test from 'ava';
import { tempFolder } from '../../support/folders.js';
import { faults, startGitHub } from '../../support/github/index.js';
import { link, Repository } from '../../support/repository.js';
import { tarball } from '../../transport/archive/tarball.js';
import { answer, redirect, serve } from '../../transport/http/server.js';
import { pkgfile, registry } from './registry.js';

const released = (version) => Repository.of({ [`v${version}`]: pkgfile(version) });

function externals(files) {
  const repository = new Repository();
  repository.commit(files);
  return repository;
}

test('git: fetches only for a new release, and its URL is its identity', async (t) => {
  const host = await startGitHub(t);
  const { git } = host.add('acme/Tide', released('1'));
  host.add('other/tide', released('7'));
  const shelf = registry(t, [`${host.url}/acme/Tide.git`]);
  const first = await shelf.crawl();
  t.deepEqual([first.releases, first.named.tide.repository.id], [['tide@1'], null]);
  shelf.dropCache();
  t.like(await shelf.crawl(), { changed: false, spent: { git: 1 } });
  git.release('v2', pkgfile('2'));
  t.deepEqual((await shelf.crawl()).releases, ['tide@2', 'tide@1']);
  const replaced = await shelf.crawl({ sources: [`git:${host.url}/other/tide`] });
  t.is(replaced.named.tide.latest, '2');
  t.deepEqual(replaced.problems, ['tide repository-replaced']);
});

test('externals: lists repositories and archives, and a bad file spoils only itself', async (t) => {
  const host = await startGitHub(t);
  const files = await serve(t, { '/star-3.tgz': tarball({ a: '' }) });
  host.add('ada/lib-tide', released('1'));
  host.add('ada/old', released('2'));
  host.rename('ada/old', 'ada/new');
  const local = released('1').writeTo(tempFolder(t));
  const entries = {
    ...{ 'README.md': 'Add a file', LICENSE: 'MIT', '.gitignore': '', 'docs/x': '' },
    Tide: Buffer.from(`\uFEFF# Tables\r\n\r\n${host.url}/ada/lib-tide.git\r\n`, 'utf16le'),
    moon: `${host.url}/ada/old`,
    star: `${files.url}/star-3.tgz`,
    ...{ path: local, option: '--version', empty: '', dangling: link('nowhere') },
    inner: `${files.url.replace('127.0.0.1', 'localhost')}/secret`,
    typo: `${files.url}/typo`,
    away: `${files.url}/away`,
  };
  const inner = `${entries.inner}/info/refs?service=git-upload-pack`;
  files.routes['/away/info/refs'] = redirect(inner);
  const { git: list } = host.add('acme/externals', externals(entries));
  const shelf = registry(t, [`externals:${host.url}/acme/externals`]);

  const { releases, problems, complete } = await shelf.crawl();
  t.deepEqual([releases, complete], [['moon@2', 'star@3', 'tide@1'], true]);
  const bad = ['away', 'dangling', 'empty', 'inner', 'option', 'path', 'typo'];
  t.deepEqual(
    problems,
    bad.map((name) => `${name} bad-entry`),
  );
  t.false(files.log.some(({ path }) => path.startsWith('/secret')));

  list.commit({ tide: 'oops', star: `${files.url}/gone-4.tgz` });
  const next = await shelf.crawl();
  t.deepEqual(next.releases, ['moon@2 missing', 'star@3', 'tide@1']);
  t.deepEqual(next.problems, ['star bad-archive', 'tide bad-entry']);
});

test('repositories on the configured GitHub share requests, and the token stays there', async (t) => {
  const [github, other] = [await startGitHub(t), await startGitHub(t)];
  const entries = { far: `${other.url}/ada/far`, hidden: `${github.url}/ada/hidden` };
  for (let n = 0; n < 20; n++) {
    github.add(`ada/p${n}`, released(`1.${n}`));
    entries[`p${n}`] = `${github.url}/ada/p${n}`;
  }
  github.add('ada/hidden', released('1'), { visibility: 'private' });
  github.add('acme/externals', externals(entries));
  other.add('ada/far', released('1'));
  const options = { apiUrl: github.apiUrl, token: github.token };
  const shelf = registry(t, [`externals:${github.url}/acme/externals`], options);
  const { releases, named, spent, complete } = await shelf.crawl();
  t.deepEqual([releases.length, complete, named.hidden], [21, true, undefined]);
  t.is(named.p0.repository.id, '1001');
  t.true(spent.graphql + spent.rest < 15, JSON.stringify(spent));
  t.true(other.requests.length > 0);
  t.false(other.requests.some(({ headers }) => headers.authorization));
});

test('the first source keeps a name, even while it is down', async (t) => {
  const { url, routes } = await serve(t, { '/tide-5.tgz': tarball({ a: '' }) });
  const cwd = tempFolder(t);
  released('1').writeTo(join(cwd, 'tide.git'));
  const moon = released('1');
  moon.writeTo(join(cwd, 'moon'));
  const shelf = registry(t, [`${url}/tide-5.tgz`, 'git:tide.git', 'git:moon'], { cwd });
  const first = await shelf.crawl();
  t.deepEqual([first.releases, first.problems], [['moon@1', 'tide@5'], ['tide name-taken']]);

  routes['/tide-5.tgz'] = answer(403);
  moon.release('v2', pkgfile('2'));
  moon.writeTo(join(cwd, 'moon'));
  const { releases, complete } = await shelf.crawl();
  t.deepEqual([releases, complete], [['moon@2', 'moon@1', 'tide@5'], false]);
});

test('a listed repository that was renamed stays while GitHub is down', async (t) => {
  const github = await startGitHub(t);
  github.add('ada/old', released('1'));
  github.rename('ada/old', 'ada/new');
  const options = { apiUrl: github.apiUrl, token: github.token, maxWaitSeconds: 0 };
  const shelf = registry(t, [`git:${github.url}/ada/old`], options);
  t.deepEqual((await shelf.crawl()).releases, ['old@1']);
  github.intercept = () => faults.status(500);
  t.like(await shelf.crawl(), { changed: false, complete: false });
});

test("an entry's password follows a rename on its host, and is not recorded", async (t) => {
  const host = await startGitHub(t);
  host.add('ada/old', released('1'), { visibility: 'private' });
  host.rename('ada/old', 'ada/new');
  const secured = host.url.replace('//', `//x-access-token:${host.token}@`);
  host.add('acme/externals', externals({ tide: `${secured}/ada/old` }), { visibility: 'private' });
  const shelf = registry(t, [`externals:${secured}/acme/externals`]);
  t.deepEqual((await shelf.crawl()).releases, ['tide@1']);
  t.false(shelf.text().includes(host.token));
});
