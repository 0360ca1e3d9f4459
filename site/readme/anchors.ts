import GithubSlugger from 'github-slugger';
import type { Element, ElementContent, Root } from 'hast';
import { visit } from 'unist-util-visit';
import { addClass, element } from './elements.js';

/** Keeps a README's ids apart from the page's own, as GitHub does. */
const PREFIX = 'user-content-';

function decoded(fragment: string): string {
  try {
    return decodeURIComponent(fragment);
  } catch {
    return fragment;
  }
}

/** With each emoji as it was typed, which is how GitHub makes `#rocket-launch`. */
function headingText(node: ElementContent): string {
  if (node.type !== 'element') return node.type === 'text' ? node.value : '';
  const { title } = node.properties;
  const isEmoji = node.tagName === 'span' && typeof title === 'string' && /^:\S+:$/.test(title);
  return isEmoji ? title : node.children.map(headingText).join('');
}

/** Returns headings GitHub's anchors, makes every id unique, and keeps `#` links working. */
export function addAnchors(tree: Root): void {
  const slugger = new GithubSlugger();
  const ids = new Set<string>();
  const links: Element[] = [];
  const secondIds = new Map<Element, string>();
  const reserveId = (wanted: unknown) => {
    const id = typeof wanted === 'string' ? wanted.replace(PREFIX, '').replace(/\s/g, '-') : '';
    if (!id || ids.has(id)) return undefined;
    ids.add(id);
    return PREFIX + id;
  };

  visit(tree, 'element', (node) => {
    const { properties } = node;
    properties.id = reserveId(properties.id ?? properties.name);
    delete properties.name;
    if (typeof properties.href === 'string' && properties.href.startsWith('#')) links.push(node);
    const level = Number(/^h([1-6])$/.exec(node.tagName)?.[1]);
    if (!level) return;
    // The page's one h1 is the package's name.
    node.tagName = `h${Math.min(level + 1, 6)}`;
    addClass(node, `level-${level}`);
    const id = reserveId(slugger.slug(headingText(node).replace(/^\n|\n$/g, '')));
    if (id && properties.id) secondIds.set(node, id);
    properties.id ??= id;
  });

  for (const [heading, id] of secondIds) heading.children.unshift(element('span', { id }));
  for (const { properties } of links) {
    const wanted = decoded(String(properties.href).slice(1)).replace(PREFIX, '');
    const id = [wanted, wanted.toLowerCase()].find((candidate) => ids.has(candidate));
    properties.href = id ? `#${PREFIX}${encodeURIComponent(id)}` : '#readme';
  }
}

/** For a document under a heading of the page, beside others that may use the same ids. */
export function removeAnchors(tree: Root): void {
  visit(tree, 'element', (node) => {
    const { id, name, ...properties } = node.properties;
    if (String(properties.href).startsWith('#')) delete properties.href;
    node.properties = properties;
    if (/^h[1-6]$/.test(node.tagName)) node.tagName = 'h3';
  });
}
