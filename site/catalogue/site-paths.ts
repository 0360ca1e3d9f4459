// Every path of the site, relative to its root. Outside programs and links depend on these.
import { createHash } from 'node:crypto';
import { isSafeName } from '../../registry/names.js';

const MAX_SLUG = 80;

/** One safe path segment that no other keyword has: `i/o` is `i~2fo`, `C++` is `c~2b~2b`. */
function keywordSlug(keyword: string): string {
  const escape = (text: string) => Buffer.from(text).toString('hex').replace(/../g, '~$&');
  const slug = keyword.toLowerCase().replace(/[^a-z0-9-]+/g, escape);
  if (slug.length <= MAX_SLUG)
    return /^[a-z0-9]*$/.test(slug) && !isSafeName(slug) ? `${slug}~` : slug;
  return `${slug.slice(0, MAX_SLUG)}~${createHash('sha1').update(slug).digest('hex').slice(0, 12)}`;
}

export const sitePaths = {
  home: '',
  browse: 'browse/',
  keywords: 'keywords/',
  modules: 'modules/',
  status: 'status/',
  notFound: '404.html',
  feed: 'feed.xml',
  sitemap: 'sitemap.xml',
  keyword: (keyword: string) => `keywords/${keywordSlug(keyword)}/`,
  ecosystem: (id: string) => `browse/${keywordSlug(id)}/`,
  package: (name: string) => `packages/${name}/`,
  versions: (name: string) => `packages/${name}/versions/`,
  packageModules: (name: string) => `packages/${name}/modules/`,
  reference: (name: string) => `packages/${name}/api/`,
  files: (name: string) => `packages/${name}/files/`,
  dependents: (name: string) => `packages/${name}/dependents/`,
  api: (name: string) => `api/packages/${name}.json`,
  badge: (name: string) => `badges/${name}.svg`,
};

/** Pages count from 0. No keyword's slug has a dot, so `page.2` clashes with none. */
export function pagePath(first: string, page: number): string {
  return page === 0 ? first : `${first}page.${page + 1}/`;
}

/** The relative URL of the root, seen from a page. It lets one build work at any URL. */
export function rootFrom(path: string): string {
  return '../'.repeat(path.split('/').length - 1) || './';
}

export function fileOf(path: string): string {
  return path.replace(/(?<=^|\/)$/, 'index.html');
}
