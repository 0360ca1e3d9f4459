import test from 'ava';
import { once } from 'node:events';
import { tagshelf } from '../support/command.js';
import { tempFolder } from '../support/folders.js';
import { dataFiles, pkg } from './registry.js';

test('build, then serve, beside an Eleventy project of the user', async (t) => {
  const files = Object.entries(dataFiles([pkg('tide')])).map(([path, text]) => [
    `data/${path}`,
    text,
  ]);
  const cwd = tempFolder(t, {
    ...Object.fromEntries(files),
    'eleventy.config.js': 'throw new Error("not ours")',
    '.eleventyignore': '**',
    'secret.md': 'outside the site',
  });
  const built = await tagshelf(['build'], { cwd });
  t.like(built, { code: 0, stdout: 'Built 8 pages for 1 package in _site\n' });
  t.regex(built.stderr, /^The feed, .* pass --url\.\n$/);

  const serving = tagshelf(['serve', '--port', '0'], { cwd });
  t.teardown(() => serving.child.kill());
  const [line] = await once(serving.child.stdout, 'data');
  const [url, port] = /http:\/\/127\.0\.0\.1:(\d+)/.exec(line);
  for (const [path, status, type, text] of [
    ['/', 200, 'text/html', 'tide'],
    ['/packages/tide?x=1', 200, 'text/html', 'tagshelf install tide'],
    ['/badges/tide.svg', 200, 'image/svg+xml', 'v1.0'],
    ['/pkglist', 200, 'text/plain', '(("tide"'],
    ['/no/such/page', 404, 'text/html', 'Nothing on this shelf'],
    ['/..%2fsecret.md', 404, 'text/html', 'Nothing on this shelf'],
    ['/%ff', 404, 'text/html', 'Nothing on this shelf'],
  ]) {
    const response = await fetch(url + path);
    t.is(response.status, status, path);
    t.true(response.headers.get('content-type').startsWith(type), path);
    t.true((await response.text()).includes(text), path);
  }
  t.like(await tagshelf(['serve', '--port', port], { cwd }), {
    code: 1,
    stderr: `tagshelf: port ${port} is in use. Choose another with --port.\n`,
  });
  serving.child.kill('SIGINT');
  t.is((await serving).code, 0);
});

for (const [args, code, message] of [
  [['build'], 1, /there is no data.index\.json\. Run "tagshelf crawl" first/],
  [['build', '--url', 'acme.example'], 2, /"acme\.example" is not a full URL/],
  [['serve'], 1, /_site holds no site\. Run "tagshelf build" first/],
  [['serve', '--port', '70000'], 2, /from 0 to 65535/],
]) {
  test(`"${args.join(' ')}" in an empty folder fails in one line`, async (t) => {
    const result = await tagshelf(args, { cwd: tempFolder(t) });
    t.is(result.code, code);
    t.regex(result.stderr, message);
    t.is(result.stderr.trimEnd().split('\n').length, 1);
  });
}
