import type { Element, Root } from 'hast';
import { defaultSchema, sanitize, type Schema } from 'hast-util-sanitize';
import { toString } from 'hast-util-to-string';
import { visit } from 'unist-util-visit';
import { element } from './elements.js';

/** GitHub's list of elements, with only the attributes that a document needs. */
const SCHEMA: Schema = {
  ...defaultSchema,
  tagNames: [
    ...(defaultSchema.tagNames ?? []),
    'abbr',
    'caption',
    'figcaption',
    'figure',
    'mark',
    'small',
    'u',
  ],
  strip: ['script', 'style', 'template', 'title'],
  // Ids get their prefix later, together with the links to them.
  clobber: [],
  // URLs are checked where they are resolved, which also covers srcset.
  protocols: {},
  attributes: {
    '*': ['id', 'title', 'lang', 'dir', 'align'],
    a: ['href', 'name'],
    code: [['className', /^language-./]],
    details: ['open'],
    img: ['src', 'alt', 'width', 'height'],
    input: [['type', 'checkbox'], ['disabled', true], 'checked'],
    ol: ['start', 'reversed', 'type'],
    section: [['className', 'footnotes']],
    source: ['srcSet', 'media', 'type'],
    td: ['colSpan', 'rowSpan'],
    th: ['colSpan', 'rowSpan'],
  },
};

/** Pages embed nothing from other hosts, so what a README embeds leaves a link or a note. */
function replaceEmbed(node: Element): void {
  const { tagName, properties, children } = node;
  if (tagName === 'video' || tagName === 'audio') {
    const sources = children.map((child) => child.type === 'element' && child.properties.src);
    const href = String([properties.src, ...sources].find(Boolean) ?? '');
    const name =
      href
        .replace(/[?#].*/, '')
        .split('/')
        .at(-1) ?? '';
    const label = `${tagName === 'video' ? 'Video' : 'Audio'}: ${name.slice(0, 100)}`;
    Object.assign(node, element('a', { href }, label));
  } else if (
    ['iframe', 'object', 'embed', 'svg', 'canvas', 'textarea', 'select'].includes(tagName)
  ) {
    Object.assign(node, element('small', {}, `[${tagName} not shown]`));
  }
}

export function sanitise(tree: Root): Root {
  visit(tree, 'element', (node) => {
    replaceEmbed(node);
    const { properties } = node;
    if (node.tagName === 'center') [node.tagName, properties.align] = ['div', 'center'];
    if (node.tagName === 'input' && properties.type !== 'checkbox') node.tagName = 'span';
    if (node.tagName === 'pre' && typeof properties.lang === 'string') {
      const className = [`language-${properties.lang}`];
      node.children = [element('code', { className }, toString(node))];
      delete properties.lang;
    }
    const aligned =
      typeof properties.style === 'string' && /text-align:\s*(\w+)/.exec(properties.style);
    if (aligned) properties.align = aligned[1];
  });
  return sanitize(tree, SCHEMA) as Root;
}
