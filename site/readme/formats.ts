import { slug } from 'github-slugger';
import type { Element, Root } from 'hast';
import { fromHtml } from 'hast-util-from-html';
import MarkdownIt from 'markdown-it';
import { full as emoji } from 'markdown-it-emoji';
import footnotes from 'markdown-it-footnote';
import taskLists from 'markdown-it-task-lists';
import { visit } from 'unist-util-visit';
import { classesOf, element } from './elements.js';

const markdown = new MarkdownIt({ html: true, linkify: true })
  .use(footnotes)
  .use(taskLists)
  .use(emoji, { shortcuts: {} });
// GitHub links www.example.org but not setup.py, though .py is a domain too.
markdown.linkify.set({ fuzzyLink: false }).add('www.', {
  validate: (text: string, at: number) =>
    /^[\w-]+(\.[\w-]+)+(\/[^\s<]*[^\s<.,:;!?)'"*_])?/.exec(text.slice(at))?.[0].length ?? 0,
  normalize(match: { url: string }) {
    match.url = `http://${match.url}`;
  },
});

const parseHtml = (html: string) => fromHtml(html, { fragment: true });

function fromMarkdown(text: string): Root {
  const frontMatter = /^---\n(\w[\w-]*:[^]*?\n)---\n/;
  return parseHtml(markdown.render(text.replace(frontMatter, '````yaml\n$1````\n')));
}

async function fromOrg(text: string): Promise<Root> {
  const [{ parse }, { toHast }] = await Promise.all([import('orga'), import('oast-to-hast')]);
  const document = parse(text);
  const tree = toHast(document) as Root;
  visit(tree, 'element', (node) => {
    const { href } = node.properties;
    // [[*Usage]] is Org's link to a heading.
    const heading = typeof href === 'string' && /^\*(.+)/.exec(href.replaceAll('%20', ' '))?.[1];
    if (heading) node.properties.href = `#${slug(heading)}`;
    if (node.tagName !== 'thead') return;
    visit(node, { tagName: 'td' }, (cell) => void Object.assign(cell, { tagName: 'th' }));
  });
  const { title } = document.properties;
  if (typeof title === 'string') tree.children.unshift(element('h1', {}, title));
  return tree;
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

async function fromAsciiDoc(text: string): Promise<Root> {
  const { convert, NullLogger } = await import('@asciidoctor/core');
  // In secure mode a document can include no file and no URL.
  const attributes = { showtitle: '', 'env-github': '', idprefix: '', idseparator: '-' };
  const html = await convert(text, { safe: 'secure', attributes, logger: new NullLogger() });
  const tree = parseHtml(typeof html === 'string' ? html : '');
  visit(tree, 'element', admonitionAsAlert);
  return tree;
}

const FORMATS: [RegExp, (text: string) => Root | Promise<Root>][] = [
  [/\.(md|markdown|mdown|mkdn?|mdwn)$/i, fromMarkdown],
  [/\.org$/i, fromOrg],
  [/\.(adoc|asciidoc|asc)$/i, fromAsciiDoc],
];

/** The document as HTML that is not yet safe; null for a format that is shown as text. */
export async function parseReadme(text: string, path: string): Promise<Root | null> {
  return (await FORMATS.find(([ending]) => ending.test(path))?.[1](text)) ?? null;
}
