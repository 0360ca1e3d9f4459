import { convert, NullLogger } from '@asciidoctor/core';
import type { Element, Root } from 'hast';
import { visit } from 'unist-util-visit';
import { classesOf, element } from './elements.js';
import { parseHtml } from './html.js';

/** Asciidoctor leaves `latexmath` between \( \) or \[ \], for a script to find. */
function markMaths(html: string, source: string): string {
  if (!source.includes('latexmath')) return html;
  return html.replace(
    /<code[^]*?<\/code>|<pre[^]*?<\/pre>|\\\((.+?)\\\)|\\\[([^]+?)\\\]/g,
    (whole, inline?: string, display?: string) =>
      (inline ?? display)
        ? `<code class="language-math${display ? '-display' : ''}">${inline ?? display ?? ''}</code>`
        : whole,
  );
}

/** Asciidoctor lays an admonition out as a table; this is the same in Markdown's notation. */
function admonitionAsAlert(node: Element): void {
  const [block, kind] = classesOf(node);
  if (block !== 'admonitionblock' || !kind) return;
  visit(node, 'element', (cell) => {
    if (!classesOf(cell).includes('content')) return true;
    node.tagName = 'blockquote';
    node.children = [element('p', {}, `[!${kind}]`), element('div', {}, ...cell.children)];
    return false;
  });
}

export async function fromAsciiDoc(text: string): Promise<Root> {
  // In secure mode a document can include no file and no URL.
  const attributes = {
    showtitle: '',
    'env-github': '',
    idprefix: '',
    idseparator: '-',
    relfilesuffix: '.adoc',
  };
  const html = await convert(text, { safe: 'secure', attributes, logger: new NullLogger() });
  const tree = parseHtml(typeof html === 'string' ? markMaths(html, text) : '');
  visit(tree, 'element', admonitionAsAlert);
  return tree;
}
