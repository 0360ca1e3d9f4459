import test from 'ava';
import { once } from 'node:events';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildSite } from '../../dist/site/index.js';
import { tagshelf } from '../support/command.js';
import { tempFolder, writeFiles } from '../support/folders.js';
import { launchBrowser, testWith } from '../support/programs.js';
import { openTab } from './browser.js';
import { dataFiles, filesIn, pkg, textOf } from './registry.js';

const DESCRIPTION = '<b>x</b> ![i](https://e.example/i.png) *y* {{ 6 | times: 7 }} {% raw %} a_b';

function registry(t, files) {
  const data = join(tempFolder(t), 'data (1) [a]');
  writeFiles(data, dataFiles([pkg('tide', { description: DESCRIPTION })]));
  writeFiles(join(data, 'site'), files);
  const out = join(tempFolder(t), 'out');
  return { data, out, build: () => buildSite({ data, out, url: 'https://acme.example/r/' }) };
}

test("the operator's pages get the layout, a link and the index, and other files are copied", async (t) => {
  const text = '{{ registry.packages[0].description }}';
  const { data, out, build } = registry(t, {
    'about.md': `---\ntitle: About & us\n---\n${text}\n\n\`${text}\` [All](/browse/) {% include "sign" %}`,
    'docs/list.liquid': `---\ntitle: List\n---\n<p>${text}</p>`,
    'captured.md': `{% capture text %}${text}{% endcapture %}{{ text }}`,
    'escaped.md': '{{ registry.packages[0].description | escape }}',
    'count.njk': `<h1>Count</h1><p>${text}</p>`,
    'each.md': `---\npagination: { data: registry.packages, size: 1, alias: pkg }\npermalink: "/of/{{ pkg.name }}/"\neleventyComputed: { title: "{{ pkg.description }}" }\neleventyExcludeFromCollections: true\n---\n`,
    'names.liquid': '---\npermalink: names.txt\n---\n{{ registry.packages | map: "name" }}',
    '_includes/sign.liquid': '{{ team.name }}',
    '_data/team.json': '{"name": "The crew"}',
    'style.css': 'body { color: teal }',
    'assets/photo.png': 'bytes',
    'verify.html': '{{ as is }}',
    '.well-known/security.txt': 'Contact',
    '.about.md.swp': '',
  });
  await build();
  const site = filesIn(out);
  for (const path of ['about', 'docs/list', 'captured', 'escaped', 'count', 'of/tide']) {
    const html = site[`${path}/index.html`];
    t.true(textOf(html).replaceAll('&gt;', '>').includes(DESCRIPTION), html);
    t.notRegex(html, /<b>|<img|<em>/, path);
    t.regex(html, /class="masthead"/, path);
  }
  const about = site['about/index.html'];
  t.regex(about, /<h1[^>]*>About &amp; us<\/h1>.*<code>&lt;b>x&lt;\/b> !\[i\]/s);
  t.regex(about, /<a href="\.\.\/browse\/">All<\/a> The crew/);
  const [navigation] = /<nav aria-label="Catalogue">.*?<\/nav>/.exec(
    site['packages/tide/index.html'],
  );
  t.regex(
    navigation,
    /Status<\/a><a href="..\/..\/about\/">About &amp; us<\/a><a href="..\/..\/docs\/list\/">List<\/a><\/nav>/,
  );
  t.regex(
    site['index.html'],
    /site\.css[^>]*><link rel="stylesheet" href="\.\/style\.css\?v=\w+"\/><script/,
  );
  t.regex(site['404.html'], /color: teal }<\/style>/);
  t.like(site, {
    'names.txt': 'tide',
    'assets/photo.png': 'bytes',
    'verify.html': '{{ as is }}',
    '.well-known/security.txt': 'Contact',
  });
  t.deepEqual(
    Object.keys(site).filter((path) => /^_|swp|\.md$/.test(path)),
    [],
  );
  t.true(site['sitemap.xml'].includes('https://acme.example/r/about/'));

  rmSync(join(data, 'site'), { recursive: true });
  await build();
  t.deepEqual(
    Object.keys(filesIn(out)).filter((path) => /about|photo|style|well/.test(path)),
    [],
  );
});

for (const [files, message] of [
  [
    { 'status.md': '' },
    /site.status\.md would be published as \/status\/index\.html, but the catalogue uses \/status\. Rename/,
  ],
  [{ 'index.json': '' }, /the catalogue uses \/index\.json/],
  [{ 'Packages/next/index.html': '' }, /the catalogue uses \/packages/],
  [{ 'assets/site.css': '' }, /the catalogue uses \/assets\/site\.css/],
  [{ 'a.md': '', 'a/index.html': '' }, /a\.md would be .* but so is .*index\.html/],
  [{ 'a.md': '---\npermalink: ../up.html\n---\n' }, /outside the site/],
  [{ 'a.md': 'one\n{% if %}' }, /a\.md.*line:2/],
]) {
  test(`${JSON.stringify(files)} is a clear error`, async (t) => {
    const { out, build } = registry(t, files);
    await t.throwsAsync(build(), { name: 'UsageError', message });
    t.false(existsSync(out));
  });
}

testWith('chromium')('serve --watch rebuilds, reloads, and outlives a mistake', async (t) => {
  const { data, out } = registry(t, {});
  const serving = tagshelf(['serve', '--watch', '--port', '0', '--data', data, '--out', out]);
  t.teardown(() => serving.child.kill());
  const [[line], browser] = await Promise.all([
    once(serving.child.stdout, 'data'),
    launchBrowser(),
  ]);
  t.teardown(() => browser.close());
  const { page, faults } = await openTab(browser);
  await page.goto(/http:\S+/.exec(line)[0]);
  const failed = new Promise((resolve) =>
    serving.child.stderr.on('data', (text) => /news\.md/.test(text) && resolve()),
  );
  writeFiles(data, { 'site/news.md': '{% if %}' });
  await failed;
  writeFiles(data, { 'site/news.md': '---\ntitle: News\n---\nFresh' });
  await page.getByRole('link', { name: 'News' }).click({ timeout: 200_000 });
  t.regex(await page.textContent('article'), /Fresh/);
  t.deepEqual(faults, []);
  t.notRegex(filesIn(out)['index.html'], /reload/);
  serving.child.kill('SIGINT');
  t.is((await serving).code, 0);
});
