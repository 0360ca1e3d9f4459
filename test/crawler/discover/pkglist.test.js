import test from 'ava';
import { tarball } from '../../transport/archive/tarball.js';
import { answer, serve } from '../../transport/http/server.js';
import { pkgfile, registry } from './registry.js';

const ALL = ['moon@1', 'tide@1.10', 'tide@1.9'];

async function setUp(t) {
  const server = await serve(t, {
    '/t9': tarball(pkgfile('1.9')),
    '/t10': tarball(pkgfile('1.10', '(dependencies moon)')),
    '/m1': tarball({ 'moon.scm': '' }),
  });
  const release = (path, version, more = '') =>
    `("${URL.canParse(path) ? '' : server.url}${path}" (package (version v${version}) ${more}))`;
  const parts = {
    t9: release('/t9', '1.9'),
    t10: release('/t10', '1.10'),
    moon: `("Moon" ${release('/m1', '1', '(description "Phases")')})`,
  };
  const list = (changes) => {
    const { t9, t10, moon } = { ...parts, ...changes };
    server.routes['/pkglist'] = `\uFEFF; Packages\r\n(("tide" ${t9} ${t10})\r\n ${moon})`;
  };
  list();
  const shelf = registry(t, [`pkglist:${server.url}/pkglist`]);
  return { ...server, release, list, shelf, first: await shelf.crawl() };
}

test('a list gives releases that are read like any other, then costs only 304s', async (t) => {
  const { log, shelf, first } = await setUp(t);
  t.deepEqual([first.releases, first.problems, log.length], [ALL, [], 4]);
  t.is(first.named.tide.versions[0].dependencies[0].package, 'moon');
  t.is(first.named.moon.description, 'Phases');
  t.false((await shelf.crawl()).changed);
  t.deepEqual(
    log.slice(4).map(({ status }) => status),
    [304, 304, 304, 304],
  );
  shelf.dropCache();
  t.false((await shelf.crawl()).changed);
});

test('a bad entry spoils only itself, and loses nothing', async (t) => {
  const { url, release, list, shelf } = await setUp(t);
  for (const [changes, problem] of [
    [{ t9: '("no form")' }, 'tide bad-entry'],
    [{ t9: release('/t9', 'x') }, 'tide bad-entry'],
    [{ t9: release('file:///t9', '1.9') }, 'tide bad-entry'],
    [{ t9: release(`${url.replace('127.0.0.1', 'localhost')}/t9`, '1.9') }, 'tide bad-entry'],
    [{ t9: release('/gone', '1.9') }, 'tide bad-archive'],
    [{ t9: release('/m1', '1.9') + release('/t9', '1.9') }, 'tide duplicate-version'],
    [{ moon: '("moon" 7)' }, 'moon bad-entry'],
    [{ moon: `() ("moon" ${release('/m1', '1')})` }, `pkglist:${url}/pkglist bad-entry`],
    [
      { moon: `("../up" ${release('/m1', '1')}) ("moon" ${release('/m1', '1')})` },
      '../up bad-name',
    ],
  ]) {
    list(changes);
    const { releases, problems, complete } = await shelf.crawl();
    t.deepEqual([releases, problems, complete], [ALL, [problem], true], JSON.stringify(changes));
  }
});

test('a failing tarball makes the crawl incomplete, while new releases arrive', async (t) => {
  const { routes, release, list, shelf } = await setUp(t);
  Object.assign(routes, { '/t9': answer(403), '/t2': tarball(pkgfile('2')) });
  const moon = `("moon" ${release('/m1', '1')}) ("star" ${release('/t9', '1')})`;
  list({ t10: release('/t10', '1.10') + release('/t2', '2'), moon });
  const { releases, complete, named } = await shelf.crawl();
  t.is(named.star, undefined);
  t.deepEqual([releases, complete], [['moon@1', 'tide@2', 'tide@1.10', 'tide@1.9'], false]);
});

test('a list that is gone, cut short or no list keeps its packages', async (t) => {
  const { routes, list, shelf } = await setUp(t);
  const whole = routes['/pkglist'];
  for (const route of [
    answer(404),
    '',
    '<html>',
    whole.slice(0, -9),
    whole.replace('\r\n ', ')'),
  ]) {
    routes['/pkglist'] = route;
    t.like(await shelf.crawl(), { changed: false, complete: false });
  }
  list({ moon: '(("moon"))' });
  t.like(await shelf.crawl(), { releases: ALL, complete: false });
});

test('history follows the list: a mirror, a removal, changed files', async (t) => {
  const { url, routes, release, list, shelf } = await setUp(t);
  routes['/mirror'] = routes['/t10'];
  list({ t9: '', t10: release('/mirror', '1.10'), moon: '' });
  const { releases, named } = await shelf.crawl();
  t.deepEqual(releases, ['moon@1 missing', 'tide@1.10', 'tide@1.9 withdrawn']);
  t.is(named.tide.versions[0].archive, `${url}/mirror`);
  routes['/t9'] = tarball({ other: '' });
  list();
  t.deepEqual((await shelf.crawl()).releases, ['moon@1', 'tide@1.10', 'tide@1.9 withdrawn moved']);
});
