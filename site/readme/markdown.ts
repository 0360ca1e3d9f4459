import type { Root } from 'hast';
import MarkdownIt from 'markdown-it';
import { full as emoji } from 'markdown-it-emoji';
import footnotes from 'markdown-it-footnote';
import taskLists from 'markdown-it-task-lists';
import { limits } from '../../registry/limits.js';
import { parseHtml } from './html.js';

// Past `maxNesting` the parser drops text in silence, so our own limit must be met first.
const options = { html: true, linkify: true, maxNesting: limits.nesting + 2 };
const markdown = new MarkdownIt(options)
  .use(footnotes)
  .use(taskLists)
  .use(emoji, { shortcuts: {} });

/** A link keeps a closing bracket that it opened, and no punctuation at its end. */
function wwwLinkLength(text: string, at: number): number {
  let link = /^[\w-]+(\.[\w-]+)+(:\d+)?([/?#][^\s<]{0,2000})?/.exec(text.slice(at))?.[0] ?? '';
  const isUnopened = () => link.endsWith(')') && link.split(')').length > link.split('(').length;
  while (/[.,:;!?'"*_~]/.test(link.slice(-1)) || isUnopened()) link = link.slice(0, -1);
  return link.length;
}

// GitHub links www.example.org but not setup.py, though .py is a domain too:
// https://github.github.com/gfm/#autolinks-extension-
markdown.linkify.set({ fuzzyLink: false }).add('www.', {
  validate: wwwLinkLength,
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

/**
 * $$display$$, $`inline`$ and $inline$. The last has no space inside its signs and no word against
 * them, so that "$5 or $6" and "$HOME/$USER" stay text.
 * https://docs.github.com/en/get-started/writing-on-github/working-with-advanced-formatting/writing-mathematical-expressions
 */
const MATHS =
  /(?<![\w$])(?:\$\$([^`]+?)\$\$|\$`([^`]+)`\$|\$(?!\s)((?:\\[^$]|[^\\$`\n])+)(?<!\s)\$)(?![\w$])/y;

markdown.inline.ruler.push('maths', (state, isLookahead) => {
  MATHS.lastIndex = state.pos;
  const [whole, display, quoted, plain] = MATHS.exec(state.src) ?? [];
  if (!whole || state.pos + whole.length > state.posMax) return false;
  if (!isLookahead) {
    const token = state.push('code_inline', 'code', 0);
    token.attrSet('class', display ? 'language-math-display' : 'language-math');
    token.content = display ?? quoted ?? plain ?? '';
  }
  state.pos += whole.length;
  return true;
});

// A formula between two lines of $$ may hold lines that look like a list or a heading's underline.
markdown.block.ruler.before('lheading', 'maths', (state, start, end) => {
  const lineAt = (line: number) => state.getLines(line, line + 1, state.blkIndent, false).trim();
  if (lineAt(start) !== '$$') return false;
  let close = start + 1;
  while (close < end && !['$$', ''].includes(lineAt(close))) close++;
  if (close === end || lineAt(close) !== '$$') return false;
  const content = state.getLines(start + 1, close, state.blkIndent, false);
  Object.assign(state.push('fence', 'code', 0), { info: 'math', content });
  state.line = close + 1;
  return true;
});

export function fromMarkdown(text: string, breaks = false): Root {
  markdown.set({ breaks });
  const frontMatter = /^---\n(\w[\w-]*:[^]*?\n)---\n/;
  return parseHtml(markdown.render(text.replace(frontMatter, '````yaml\n$1````\n')));
}
