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
// GitHub links www.example.org but not setup.py, though .py is a domain too:
// https://github.github.com/gfm/#autolinks-extension-
markdown.linkify.set({ fuzzyLink: false }).add('www.', {
  validate: (text: string, at: number) =>
    /^[\w-]+(\.[\w-]+)+(\/[^\s<]*[^\s<.,:;!?)'"*_])?/.exec(text.slice(at))?.[0].length ?? 0,
  normalize(match: { url: string }) {
    match.url = `http://${match.url}`;
  },
});

// GitHub has no inline footnotes, and gives a note one number however often it is cited.
markdown.inline.ruler.disable('footnote_inline');
markdown.renderer.rules.footnote_caption = (tokens, at) =>
  `[${(tokens[at]?.meta as { id: number }).id + 1}]`;
// The title keeps the emoji's name, which is part of a heading's anchor.
markdown.renderer.rules.emoji = (tokens, at) =>
  `<span title=":${tokens[at]?.markup ?? ''}:">${tokens[at]?.content ?? ''}</span>`;

const RAW_TEXT_TAG =
  /<(\/?)(title|textarea|script|style|iframe|template|object|select|svg|math|xmp|plaintext|no(?:script|embed|frames))(?=[\s/>])/gi;

/** Prose such as "sets the <title>" opens an element that would take the rest of the document. */
function escapeUnclosedTags(html: string): string {
  const opened = new Map<string, number>();
  const closed = new Set<number | undefined>();
  for (const { 1: slash, 2: name = '', index } of html.matchAll(RAW_TEXT_TAG)) {
    if (slash) closed.add(opened.get(name.toLowerCase())).add(index);
    else opened.set(name.toLowerCase(), index);
  }
  return html
    .replace(RAW_TEXT_TAG, (tag, _slash, _name, at: number) =>
      closed.has(at) ? tag : `&lt;${tag.slice(1)}`,
    )
    .replace(/<input>/gi, '&lt;input>');
}

const parseHtml = (html: string) => fromHtml(escapeUnclosedTags(html), { fragment: true });

function fromMarkdown(text: string): Root {
  const frontMatter = /^---\n(\w[\w-]*:[^]*?\n)---\n/;
  return parseHtml(markdown.render(text.replace(frontMatter, '````yaml\n$1````\n')));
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
  const attributes = {
    showtitle: '',
    'env-github': '',
    idprefix: '',
    idseparator: '-',
    relfilesuffix: '.adoc',
  };
  const html = await convert(text, { safe: 'secure', attributes, logger: new NullLogger() });
  const tree = parseHtml(typeof html === 'string' ? html : '');
  visit(tree, 'element', admonitionAsAlert);
  return tree;
}

const FORMATS: [RegExp, (text: string) => Root | Promise<Root>][] = [
  [/\.(md|markdown|mdown|mkdn?|mdwn)$/i, fromMarkdown],
  [/\.org$/i, async (text) => (await import('./org.js')).fromOrg(text)],
  [/\.(adoc|asciidoc|asc)$/i, fromAsciiDoc],
];

/** The document as HTML that is not yet safe; null for a format that is shown as text. */
export async function parseReadme(text: string, path: string): Promise<Root | null> {
  return (await FORMATS.find(([ending]) => ending.test(path))?.[1](text)) ?? null;
}
