import test from 'ava';
import { gambitImport } from '../../dist/ecosystems/scheme/gambit-import.js';
import { repositoryLinks } from '../../dist/site/catalogue/hosts.js';
import { installLines } from '../../dist/site/catalogue/install-lines.js';
import { sitePaths } from '../../dist/site/catalogue/site-paths.js';
import { sitemaps } from '../../dist/site/files/sitemap.js';
import { pkg, release } from './registry.js';

const at = (url, id = null) => pkg('tide', { repository: url && { url, id }, source: 'git:x' });

for (const [url, id, home, raw, compare] of [
  [
    'https://github.com/a/b.git',
    null,
    'https://github.com/a/b',
    'https://raw.githubusercontent.com/a/b/2/',
    'compare/1...2',
  ],
  [
    'git@gitlab.com:a/g/b.git',
    null,
    'https://gitlab.com/a/g/b',
    'https://gitlab.com/a/g/b/-/raw/2/',
    '-/compare/1...2',
  ],
  [
    'https://codeberg.org/a/b',
    null,
    'https://codeberg.org/a/b',
    'https://codeberg.org/a/b/raw/commit/2/',
    'compare/1...2',
  ],
  [
    'https://code.example:8443/a/b',
    '7',
    'https://code.example:8443/a/b',
    'https://code.example:8443/a/b/raw/2/',
    'compare/1...2',
  ],
  ['https://me:secret@code.example/b.git', null, 'https://code.example/b.git'],
  ['file:///srv/b', null],
  [null, null],
]) {
  test(`the links of ${url}`, (t) => {
    const links = repositoryLinks(at(url, id));
    t.is(links.home, home);
    t.is(links.folders?.('2').raw, raw);
    t.is(links.compare?.('1', '2'), compare && `${home}/${compare}`);
  });
}

for (const [repository, name, path, fields, parts] of [
  ['tide', 'tide', 'tide.sld', {}, ''],
  ['gambit-tide', 'tide', 'tide.sld', {}, ' tide'],
  ['tide', 'x/y', 'x/y/y.sld', {}, ' x y'],
  ['tide', 'tide', 'tide.scm', { manifest: null }, ''],
  ['tide', 'tide', 'tide.scm', { manifest: 'pkgfile' }, null],
  ['tide', 'tide', 'src/tide.sld', {}, null],
  ['tide.scm', 'tide', 'tide.sld', {}, null],
  ['tide', 'tide', 'tide.sld', { tag: 'v1.0+b' }, null],
  ['tide', 'tide', 'tide.sld', { imports: ['moon'] }, null],
  ['tide', 'tide', 'tide.sld', { imports: ['scheme/base', 'github.com/acme/moon'] }, ''],
]) {
  test(`Gambit's import of ${path} in ${repository}, ${JSON.stringify(fields)}`, (t) => {
    const modules = [{ name, path, exports: [], imports: fields.imports ?? [] }];
    const line = gambitImport(
      at(`https://github.com/acme/${repository}`),
      release('1.0', fields),
      modules,
    );
    t.is(line, parts === null ? null : `(import (github.com/acme/${repository}${parts} @v1.0))`);
  });
}

test('a package cannot add a command to the install line', (t) => {
  const config = { install: 'git clone {repository}' };
  const { line } = installLines({ config }, at('https://code.example/a;$(b) c'), []);
  t.is(line, 'git clone https://code.example/a%3b%24%28b%29%20c');
});

test('each keyword has a safe address of its own', (t) => {
  const words = [
    'c',
    'c++',
    'c#',
    'c~23',
    'i/o',
    'i-o',
    'i o',
    '.',
    '..',
    'con',
    'page.2',
    '海',
    '海'.repeat(99),
    '海'.repeat(98),
  ];
  const paths = words.map(sitePaths.keyword);
  t.is(new Set(paths).size, words.length);
  for (const path of paths) t.regex(path, /^keywords\/(?!con\/)[a-z0-9~-]{1,100}\/$/);
});

test('past 50,000 pages the sitemap is an index of sitemaps', (t) => {
  const files = new Map(
    sitemaps(
      Array.from({ length: 50_001 }, (_, page) => `${page}/`),
      'https://a.example/',
    ),
  );
  t.regex(files.get('sitemap.xml'), /<sitemapindex[^]*example\/sitemap-2\.xml/);
  t.deepEqual(files.get('sitemap-2.xml').match(/<loc>.*</g), [
    '<loc>https://a.example/50000/</loc><',
  ]);
});
