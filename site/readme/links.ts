import type { Element, Root } from 'hast';
import { visit } from 'unist-util-visit';
import { addClass, element } from './elements.js';

/** The base URLs of a repository's file pages and raw files; null when its host has no pages for them. */
export type SourceUrls = { file: string; raw: string } | null;

const LINK_SCHEMES = ['http:', 'https:', 'mailto:', 'irc:', 'ircs:', 'xmpp:'];
const IMAGE_SCHEMES = ['http:', 'https:'];
const INLINE_IMAGE = /^data:image\/(png|gif|jpeg|webp);base64,[\w+/=]+$/;
const IN_REPOSITORY = 'https://repository.invalid/';

function resolve(text: unknown, path: string, folder: string | undefined, schemes: string[]) {
  const base = IN_REPOSITORY + path.split('/').map(encodeURIComponent).join('/');
  if (typeof text !== 'string' || !text.trim() || !URL.canParse(text, base)) return undefined;
  const { href, protocol } = new URL(text, base);
  if (!href.startsWith(IN_REPOSITORY)) return schemes.includes(protocol) ? href : undefined;
  if (!folder) return undefined;
  // As on GitHub, ../../issues climbs out of the files to the repository's other pages.
  const climbs = (/^(\.\.\/)*/.exec(text)?.[0].length ?? 0) / 3 - (path.split('/').length - 1);
  return new URL(
    `./${'../'.repeat(Math.max(0, climbs))}${href.slice(IN_REPOSITORY.length)}`,
    folder,
  ).href;
}

/** Points links and images at the README's own commit, and drops any with an unsafe scheme. */
export function resolveLinks(tree: Root, path: string, folders: SourceUrls): void {
  const image = (text: unknown) =>
    typeof text === 'string' && INLINE_IMAGE.test(text)
      ? text
      : resolve(text, path, folders?.raw, IMAGE_SCHEMES)?.replace(
          /^(https:\/\/github\.com\/[^/]+\/[^/]+)\/blob\//,
          '$1/raw/',
        );

  function fixLink({ properties }: Element): void {
    if (typeof properties.href === 'string' && properties.href.startsWith('#')) return;
    properties.href = resolve(properties.href, path, folders?.file, LINK_SCHEMES);
    if (properties.href) properties.rel = ['nofollow', 'ugc'];
  }

  function fixImage(node: Element): void {
    const src = image(node.properties.src);
    const alt = node.properties.alt ?? '';
    if (!src) return void Object.assign(node, element('span', {}, alt));
    Object.assign(node.properties, { src, alt, loading: 'lazy' });
    const [, scheme] = /#gh-(dark|light)-mode-only$/.exec(src) ?? [];
    if (scheme) addClass(node, `only-${scheme}`);
  }

  function fixSource(node: Element): void {
    const candidates = [node.properties.srcSet ?? []].flat().join(',').split(',');
    const kept = candidates.flatMap((candidate) => {
      const [url, size = ''] = candidate.trim().split(/\s+/);
      const found = image(url);
      return found ? `${found} ${/^[\d.]+[wx]$/.test(size) ? size : ''}`.trim() : [];
    });
    if (kept.length > 0) node.properties.srcSet = kept.join(', ');
    else Object.assign(node, { type: 'text', value: '' });
  }

  visit(tree, 'element', (node) => {
    if (node.tagName === 'a') fixLink(node);
    if (node.tagName === 'img') fixImage(node);
    if (node.tagName === 'source') fixSource(node);
  });
}
