import type { VNode } from 'preact';
import { renderToString } from 'preact-render-to-string';
import { pagePath, rootFrom } from '../catalogue/site-paths.js';
import type { PagerProps } from '../components/pager.js';

/** A page without its layout. It holds nothing of the last check, so it can be cached. */
export interface Page {
  /** From the root: a folder, ending in a slash, or a file. */
  path: string;
  title: string;
  description: string;
  /** The HTML inside `main`. */
  body: string;
  /** Kept from search engines and the sitemap. */
  unlisted?: boolean;
  /** It loads the script that reads archives. */
  isFileView?: boolean;
  /** The path that it redirects to. */
  redirect?: string;
}

export type PageLocation = Pick<Page, 'path' | 'unlisted'>;

/**
 * The renderer's string is a chain of thousands of pieces, which the garbage collector would copy
 * again and again for as long as it is held. This makes it one piece.
 */
export const renderFlat = (node: VNode) => Buffer.from(renderToString(node)).toString();

export function page(about: Omit<Page, 'body'>, render: (root: string) => VNode): Page {
  return { ...about, body: renderFlat(render(rootFrom(about.path))) };
}

/** One page for each part of a long list. */
export function pagesOf<Part>(
  about: Omit<Page, 'body'>,
  parts: Part[],
  render: (part: Part, pager: PagerProps) => VNode,
): Page[] {
  return parts.map((part, at) => {
    const title = at === 0 ? about.title : `${about.title}, page ${at + 1}`;
    return page({ ...about, title, path: pagePath(about.path, at) }, (root) =>
      render(part, { root, first: about.path, at, total: parts.length }),
    );
  });
}
