import type { Nodes, Root } from 'hast';
import { toHtml } from 'hast-util-to-html';
import { limits } from '../../registry/limits.js';
import { addAnchors, removeAnchors } from './anchors.js';
import { styleBlocks } from './blocks.js';
import { asPlainText } from './elements.js';
import { highlightCode } from './highlight.js';
import { resolveLinks, type SourceUrls } from './links.js';
import { fromMarkdown } from './markdown.js';
import { renderMaths } from './maths.js';
import { sanitise } from './sanitise.js';

export interface ReadmeSource {
  text: string;
  /** In its repository. The ending gives the format. */
  path: string;
  folders: SourceUrls;
  /** Release notes share their page, so they get no anchors and lower headings. */
  isNotes?: boolean;
  /** In a GitHub release, each line break is kept. */
  breaks?: boolean;
}

/** Each gives HTML that is not yet safe. Any other format is shown as text. */
const FORMATS: [RegExp, (text: string, breaks?: boolean) => Root | Promise<Root>][] = [
  [/\.(md|markdown|mdown|mkdn?|mdwn)$/i, fromMarkdown],
  [/\.org$/i, async (text) => (await import('./org.js')).fromOrg(text)],
  [/\.(adoc|asciidoc|asc)$/i, async (text) => (await import('./asciidoc.js')).fromAsciiDoc(text)],
  [/\.(rst|rest)$/i, async (text) => (await import('./rst.js')).fromRst(text)],
];

function isTooDeep(node: Nodes, depth = 0): boolean {
  if (depth > limits.nesting) return true;
  return 'children' in node && node.children.some((child) => isTooDeep(child, depth + 1));
}

/** HTML that is safe to put in a page. Throws for a document that cannot be rendered. */
export async function renderReadme({
  text,
  path,
  folders,
  isNotes,
  breaks,
}: ReadmeSource): Promise<string> {
  const parsed = await FORMATS.find(([ending]) => ending.test(path))?.[1](text, breaks);
  if (!parsed) return asPlainText(text);
  if (isTooDeep(parsed)) throw new Error(`it nests deeper than ${limits.nesting} levels`);
  const tree = sanitise(parsed);
  resolveLinks(tree, path, folders);
  if (isNotes) removeAnchors(tree);
  else addAnchors(tree);
  await renderMaths(tree);
  styleBlocks(tree);
  highlightCode(tree);
  return toHtml(tree, { allowDangerousHtml: true });
}
