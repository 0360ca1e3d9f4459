import { addresses } from '../catalogue/addresses.js';
import { paginate } from '../catalogue/paginate.js';
import { xml, xmlDocument } from './xml.js';

const NAMESPACE = 'http://www.sitemaps.org/schemas/sitemap/0.9';
/** The protocol's limit for one file. */
const MAX_ADDRESSES = 50_000;

/** Files by path: one sitemap, or an index of several. */
export function sitemaps(pages: string[], url: string): [path: string, text: string][] {
  const list = (root: string, item: string, paths: string[]) =>
    xmlDocument(
      root,
      NAMESPACE,
      paths.map((path) => `<${item}><loc>${xml(url + path)}</loc></${item}>`),
    );
  if (pages.length <= MAX_ADDRESSES) return [[addresses.sitemap, list('urlset', 'url', pages)]];
  const parts = paginate(pages, () => 0, { most: MAX_ADDRESSES }).map(
    (part, at): [string, string] => [`sitemap-${at + 1}.xml`, list('urlset', 'url', part)],
  );
  return [
    ...parts,
    [
      addresses.sitemap,
      list(
        'sitemapindex',
        'sitemap',
        parts.map(([path]) => path),
      ),
    ],
  ];
}
