import { paginate } from '../catalogue/paginate.js';
import { sitePaths } from '../catalogue/site-paths.js';
import { xml, xmlDocument } from './xml.js';

const NAMESPACE = 'http://www.sitemaps.org/schemas/sitemap/0.9';
/** The limit for one file: https://www.sitemaps.org/protocol.html#index */
const MAX_URLS = 50_000;

/** Files by path: one sitemap, or an index of several. */
export function sitemaps(pages: string[], url: string): [path: string, text: string][] {
  const list = (root: string, item: string, paths: string[]) =>
    xmlDocument(
      root,
      NAMESPACE,
      paths.map((path) => `<${item}><loc>${xml(url + path)}</loc></${item}>`),
    );
  if (pages.length <= MAX_URLS) return [[sitePaths.sitemap, list('urlset', 'url', pages)]];
  const parts = paginate(pages, () => 0, { maxItems: MAX_URLS }).map(
    (part, at): [string, string] => [`sitemap-${at + 1}.xml`, list('urlset', 'url', part)],
  );
  return [
    ...parts,
    [
      sitePaths.sitemap,
      list(
        'sitemapindex',
        'sitemap',
        parts.map(([path]) => path),
      ),
    ],
  ];
}
