import test from 'ava';
import { fromHtml } from 'hast-util-from-html';
import { HtmlValidate } from 'html-validate';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { visit } from 'unist-util-visit';
import { contentPath } from '../../dist/registry/data-folder.js';
import { buildSite } from '../../dist/site/build-site.js';
import { writeFiles } from '../support/folders.js';
import { filesIn, idOf, textOf } from './registry.js';
import { showcase } from './showcase.js';

const HOME = 'https://acme.example/registry/';
const folder = writeFiles(
  mkdtempSync(join(tmpdir(), 'tagshelf-')),
  showcase('2025-04-01T08:30:00Z'),
);

await buildSite({ data: folder, out: join(folder, 'site'), url: HOME.slice(0, -1) });
const site = filesIn(join(folder, 'site'));
rmSync(folder, { recursive: true });
const pages = Object.entries(site).filter(([path]) => path.endsWith('.html'));

function elementsOf(html) {
  const found = [];
  visit(fromHtml(html), 'element', (node) => void found.push(node));
  return found;
}

const idsIn = (html) => elementsOf(html).map(({ properties }) => properties.id);

for (const [address, ...texts] of [
  ['', 'Recent releases tide 2.1', 'Most depended on'],
  [
    'packages/tide/',
    'tagshelf install tide',
    `tagshelf source add index:${HOME}index.json &amp;&amp; tagshelf install tide`,
    'Ada Example',
  ],
  ['packages/tide/', '(import (github.com/acme/tide @v2.1))', 'tide 2 exports high low'],
  [
    'packages/tide/',
    'moon >=1.4 <2 1.4',
    'control >=9 no match',
    'gambit platform',
    '1 for development',
  ],
  ['packages/tide/', 'Dependency graph tide 2.1 moon 1.4 control no match json 1.0'],
  ['packages/moon/', 'Dependents tide', 'Stars 7'],
  ['packages/archive/', 'Deprecated. Use tide.', 'Archived.'],
  ['packages/draft/', 'Unreleased.', 'Soon.'],
  ['packages/gone/', 'Missing.'],
  ['packages/pulled/', 'Withdrawn. Every release'],
  ['packages/moon/versions/', 'Withdrawn: its tag was deleted.'],
  ['packages/tide/versions/', 'moon >=1 → >=1.4 <2', 'Its tag has moved', 'Compare with 2.0'],
  ['packages/tide/versions/', 'Usage Adds low water', 'removes exports without a major step'],
  [
    'packages/tide/api/',
    'Times of the tide.',
    'high function Source (high port',
    'At least 1 export',
  ],
  [
    'packages/sea-wave/',
    'Folder packages/wave',
    'sea-foam optional',
    'In the same repository sea-foam',
  ],
  ['packages/sea-wave/versions/', '@sea/wave@1.1', 'packages/wave/package.json: It says 0.9.'],
  ['packages/sea-foam/', 'Dependencies Unknown:', 'Modules Not read', 'Dependents None'],
  ['browse/npm/', '2 packages', 'npm 2 Scheme 1 sea-foam'],
  ['keywords/i~2fo/', '3 packages', 'json-schema'],
  ['keywords/c~2b~2b/', 'markup'],
  ['modules/', 'srfi/1 control 1.0', 'tide/tables tide 2.1'],
  [
    'status/',
    'tide bad-tag v.1 It is no release. Fix Tag v1.',
    'moon it timed out',
    'under acme on GitHub',
  ],
]) {
  test(`/${address} says ${texts[0]}`, (t) => {
    for (const text of texts) t.true(textOf(site[`${address}index.html`]).includes(text), text);
  });
}

const inSea = (kind, path) =>
  `https://github.com/acme/sea/${kind}/${idOf('commit 1.1')}/packages/wave${path}`;
const inTide = (path) => `https://github.com/acme/tide/blob/${idOf('commit 2.1')}/${path}`;

for (const [address, ...links] of [
  ['packages/sea-wave/', inSea('tree', ''), inSea('blob', '/guide.md'), inSea('blob', '/wave.sld')],
  ['packages/sea-foam/', 'https://foam.example.org/'],
  ['packages/tide/api/', inTide('tide/water.scm#L12'), '#export-high', 'https://sea.example/tides'],
  ['modules/', '../packages/tide/api/#module-tide/tables'],
  ['packages/tide/versions/', inTide('docs/guide.md')],
]) {
  test(`/${address} links to ${links[0]}`, (t) => {
    const found = elementsOf(site[`${address}index.html`]).map(({ properties }) => properties.href);
    for (const link of links) t.true(found.includes(link), link);
  });
}

test('the feed has the notes of a release, as safe as on its page', (t) => {
  const [, content] = /<content type="html">(.*?)<\/content>/s.exec(site['feed.xml']);
  const html = content.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
  t.regex(html, /<strong>low<\/strong> water,<br>/);
  t.notRegex(html, /<script|onerror/);
});

test('the versions page marks what came and went, and links to the comparison', (t) => {
  const [entry] = /id="v2\.1".*?id="v2\.0"/s.exec(site['packages/tide/versions/index.html']);
  const marked = (tag) =>
    [...entry.matchAll(new RegExp(`<${tag}>(.*?)</`, 'g'))].map(([, text]) => text);
  t.deepEqual(marked('del'), ['clock', 'ebb']);
  t.deepEqual(marked('ins'), ['control >=9', 'gambit', 'json', 'tide/tables', 'low', 'table']);
  t.true(
    entry.includes(`github.com/acme/tide/compare/${idOf('commit 2.0')}...${idOf('commit 2.1')}`),
  );
});

test('every page is valid HTML', async (t) => {
  const validator = new HtmlValidate({ extends: ['html-validate:standard'] });
  for (const [path, html] of pages) {
    const { results } = await validator.validateString(html);
    t.deepEqual(
      results.flatMap(({ messages }) => messages.map(({ message }) => message)),
      [],
      path,
    );
  }
});

test('every link is relative and leads somewhere, or else is a web address', (t) => {
  for (const [path, html] of pages) {
    for (const { properties } of elementsOf(html)) {
      const link = properties.href ?? properties.src ?? properties.action;
      if (link === undefined || link === 'data:,') continue;
      const { href, pathname, hash } = new URL(link, HOME + path);
      if (/^https:/.test(link) && !href.startsWith(HOME)) continue;
      t.true(href.startsWith(HOME) && !link.startsWith('/'), `${link} in ${path}`);
      const target = site[pathname.replace(/\/$/, '/index.html').replace('/registry/', '')];
      t.truthy(target, `${link} in ${path}`);
      if (hash)
        t.true(idsIn(target).includes(decodeURIComponent(hash.slice(1))), `${link} in ${path}`);
    }
  }
});

test("a package's text never becomes markup or a path", (t) => {
  for (const [path, text] of Object.entries(site)) {
    t.regex(path, /^(\.nojekyll|\w[\w.~-]*(\/[\w~][\w.~-]*)*)$/);
    if (!/\.(html|xml|svg)$/.test(path)) continue;
    for (const { tagName, properties } of elementsOf(text)) {
      t.falsy(properties.onError ?? (tagName === 'script' && !properties.src), path);
    }
  }
  t.true(textOf(site['packages/markup/index.html']).includes('<script>alert(1)</script>'));
});

test('every page has a policy, a description and the time of the last check, and says it is stale', (t) => {
  for (const [path, html] of pages) {
    t.regex(html, /Content-Security-Policy" content="default-src 'none'/, path);
    t.regex(html, /<meta name="description" content="[^"]/, path);
    t.true(html.includes('1 Apr 2025, 08:30 UTC'), path);
    t.regex(html, /aria-label="Stale catalogue">This catalogue is stale/, path);
  }
  t.deepEqual(JSON.parse(site['status.json']), {
    checkedAt: '2025-04-01T08:30:00Z',
    complete: false,
  });
});

test('a missing package is in no list, and its README is nowhere', (t) => {
  const mentions = (text) =>
    Object.keys(site)
      .filter((path) => site[path].includes(text))
      .sort();
  t.deepEqual(mentions('A private note'), []);
  t.deepEqual(mentions('packages/gone/'), [
    'packages/gone/index.html',
    'packages/gone/versions/index.html',
  ]);
  t.false(JSON.parse(site['assets/search.json']).some(({ name }) => name === 'gone'));
  t.regex(site['badges/gone.svg'], /gone: missing/);
});

test('a former name still leads to the package', (t) => {
  t.regex(
    site['packages/tides/index.html'],
    /refresh" content="0; url=\.\.\/\.\.\/packages\/tide\/"/,
  );
  t.is(JSON.parse(site['api/packages/tides.json']).name, 'tide');
  t.regex(site['badges/tides.svg'], /tide: v2\.1/);
  t.false(site['sitemap.xml'].includes('tides'));
});

test('clients get the index, its schema and its content files', (t) => {
  t.is(site['index.json'], showcase()['index.json']);
  t.is(JSON.parse(site['index.schema.json']).title, 'Tagshelf index');
  const tide = JSON.parse(site['api/packages/tide.json']);
  t.regex(site[contentPath(tide.readme)], /^# Tide/);
  t.regex(site[contentPath(tide.versions[2].interface)], /"ebb"/);
});

test('the feed has standing releases, newest first, and the sitemap full addresses', (t) => {
  const titles = [...site['feed.xml'].matchAll(/<entry>.*?<title>(.*?)</g)].map(
    ([, title]) => title,
  );
  t.is(titles[0], 'tide 2.1');
  t.deepEqual(
    titles.filter((title) => title.startsWith('moon')),
    ['moon 2.0', 'moon 1.4'],
  );
  t.true(site['sitemap.xml'].includes(`<loc>${HOME}packages/tide/versions/</loc>`));
});

test("the operator's title, logo and colour apply", (t) => {
  t.regex(site['index.html'], /<title>Acme &lt;packages><\/title>/);
  t.regex(site['packages/tide/index.html'], /<img src="\.\.\/\.\.\/assets\/logo\.svg/);
  t.regex(site['assets/site.css'], /--brand:#fd0/);
});
