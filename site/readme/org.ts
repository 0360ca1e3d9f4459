// orga reads a good part of Org. This adds what READMEs use and it gets wrong or leaves out.
import { slug } from 'github-slugger';
import type { ElementContent, Root } from 'hast';
import { toHast } from 'oast-to-hast';
import { parse } from 'orga';
import { SKIP, visit } from 'unist-util-visit';
import { classesOf, element } from './elements.js';

/** The parts in use of orga's nodes. */
interface OrgNode {
  type: string;
  children?: OrgNode[];
  value?: string;
  keyword?: string;
  ordered?: boolean;
  path?: { value: string };
  properties?: Record<string, unknown>;
  position?: { start: { line: number } };
}

const IMAGE = /\.(svg|png|jpe?g|gif|webp)(\?\S*)?$/i;
const BARE_URL = /(https?:\/\/[^\s<>]*[^\s<>.,:;!?)'"])/;

const textOf = ({ type, value = '', children = [] }: OrgNode): string =>
  type === 'text' ? value : children.map(textOf).join('');

/** Code, a link or $maths$, by the rules of https://orgmode.org/worg/org-syntax.html#Objects */
const INLINE =
  /(?<=^|[\s({'"])([=~])(\S|\S.*?\S)\1(?=$|[\s.,;:!?')}["-])|\[\[.*?\]\]|(?<![\w$])\$(?![\s.,;])([^$]+)(?<![\s.,])\$(?![\w$])/g;
/** Noncharacters, which stand for `=` and `~` inside code: orga would end the code at them. */
const MASKS: Record<string, string> = { '=': '\uFDD0', '~': '\uFDD1' };

function prepareInline(line: string): string {
  return line.replace(INLINE, (whole, marker?: string, code?: string, maths?: string) => {
    if (marker && code) return marker + code.replaceAll(marker, MASKS[marker] ?? '') + marker;
    return maths ? `\\(${maths}\\)` : whole;
  });
}

const unmask = (text: string) => text.replaceAll('\uFDD0', '=').replaceAll('\uFDD1', '~');

/** Rewrites what orga would misread. Lines that start with a colon are code. */
function prepareSource(text: string): string {
  let isInBlock = false;
  let open: string | undefined;
  const lines = [...text.split('\n'), ''].flatMap((line) => {
    if (/^\s*#\+(begin|end)_/i.test(line)) isInBlock = /^\s*#\+begin/i.test(line);
    const [, indent, code = ''] = (!isInBlock && /^(\s*):(?: (.*))?$/.exec(line)) || [];
    const was = open;
    open = indent;
    const prose = isInBlock || /^\s*#\+/.test(line) ? line : prepareInline(line);
    if (indent === undefined) return was === undefined ? prose : [`${was}#+end_example`, prose];
    return [...(was === undefined ? [`${indent}#+begin_example`] : []), indent + code];
  });
  return lines.join('\n');
}

/** orga ends a list at a blank line or a block. What is indented under an item belongs to it. */
function rejoinLists(nodes: OrgNode[], indentOf: (node: OrgNode) => number): OrgNode[] {
  const joined: OrgNode[] = [];
  let list: OrgNode | undefined;
  for (const node of nodes.flatMap((one) => (one.type === 'list' ? split(one) : one))) {
    const item = list?.children?.at(-1);
    const isBlank = node.type === 'newline' || node.type === 'emptyLine';
    if (list && isBlank) continue;
    if (list && item && indentOf(node) > indentOf(list)) item.children?.push(node);
    else if (node.type === 'list' && list && list.ordered === node.ordered)
      list.children?.push(...(node.children ?? []));
    else {
      joined.push(node);
      list = node.type === 'list' ? node : undefined;
    }
  }
  return joined;
}

/** One list for each item, with the nested lists that orga puts beside the items. */
function split(list: OrgNode): OrgNode[] {
  return (list.children ?? []).flatMap((child) => {
    if (child.type === 'list') return split(child);
    return child.type === 'list.item'
      ? { ...list, position: child.position, children: [child] }
      : [];
  });
}

const isComment = ({ type, children: [headline] = [] }: OrgNode) =>
  type === 'section' && headline !== undefined && /^COMMENT(\s|$)/.test(textOf(headline));

/** Corrects orga's tree in place. Returns the heading that each `CUSTOM_ID` names. */
function repairTree(document: OrgNode, text: string): Map<string, string> {
  const lines = text.split('\n');
  const indentOf = ({ position }: OrgNode) =>
    /^\s*/.exec(lines[(position?.start.line ?? 1) - 1] ?? '')?.[0].length ?? 0;
  const headings = new Map<string, string>();
  const waiting = [document];
  for (const node of waiting) {
    const { type, keyword, path, properties, children = [] } = node;
    if (type === 'headline' && keyword) children.unshift({ type: 'text', value: `${keyword} ` });
    if (type === 'link' && path && !textOf(node) && !IMAGE.test(path.value))
      children.push({ type: 'text', value: path.value.replace(/^\*/, '') });
    if (typeof properties?.custom_id === 'string' && children[0])
      headings.set(
        `#${properties.custom_id}`,
        `${children[0].keyword ?? ''} ${textOf(children[0])}`.trim(),
      );
    if (!node.children) continue;
    const kept = children.filter((child) => !isComment(child));
    node.children = type === 'list' ? kept : rejoinLists(kept, indentOf);
    for (const child of node.children) waiting.push(child);
  }
  return headings;
}

function linkBareUrls(tree: Root): void {
  visit(tree, (node, at, parent) => {
    if (node.type === 'element' && ['a', 'code', 'pre'].includes(node.tagName)) return SKIP;
    if (node.type !== 'text' || !parent || at === undefined || !BARE_URL.test(node.value)) return;
    const parts = node.value
      .split(BARE_URL)
      .map((value, place): ElementContent =>
        place % 2 === 1 ? element('a', { href: value }, value) : { type: 'text', value },
      );
    parent.children[at] = { ...element('span', {}), children: parts };
    return SKIP;
  });
}

export function fromOrg(source: string): Root {
  const text = prepareSource(source);
  const document = parse(text);
  const headings = repairTree(document, text);
  const tree = toHast(document) as Root;
  visit(tree, 'text', (node) => void (node.value = unmask(node.value)));
  visit(tree, 'element', (node) => {
    const [, maths] = /^math(-display|)(?:-inline)?$/.exec(classesOf(node).join()) ?? [];
    if (maths !== undefined)
      Object.assign(node, {
        tagName: 'code',
        properties: { className: [`language-math${maths}`] },
      });
    if (node.tagName === 'thead')
      visit(node, { tagName: 'td' }, (cell) => void Object.assign(cell, { tagName: 'th' }));
    const { href } = node.properties;
    if (typeof href !== 'string') return;
    // [[*Usage]] is Org's link to a heading.
    const heading = headings.get(href) ?? /^\*(.+)/.exec(href.replaceAll('%20', ' '))?.[1];
    if (heading) node.properties.href = `#${slug(heading)}`;
    // A link that is described by an image's URL shows that image: a badge.
    const [label] = node.children;
    if (
      label?.type === 'text' &&
      /^(https?|file):\S+$/.test(label.value) &&
      IMAGE.test(label.value)
    )
      node.children = [element('img', { src: label.value.replace(/^file:/, '') })];
  });
  linkBareUrls(tree);
  const { title } = document.properties;
  if (typeof title === 'string') tree.children.unshift(element('h1', {}, title));
  return tree;
}
