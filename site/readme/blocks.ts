import type { Element, Root } from 'hast';
import { toString } from 'hast-util-to-string';
import { visit } from 'unist-util-visit';
import { addClass, element, firstElement } from './elements.js';

const ALERT = /^\[!(note|tip|important|warning|caution)\][ \t]*(\n|$)/i;

function styleAlert(quote: Element): void {
  const paragraph = firstElement(quote);
  const [text] = paragraph?.children ?? [];
  if (paragraph?.tagName !== 'p' || text?.type !== 'text') return;
  const [marker, word] = ALERT.exec(text.value) ?? [];
  if (!marker || !word) return;
  const kind = word.toLowerCase();
  text.value = text.value.slice(marker.length);
  if (!text.value && firstElement(paragraph)?.tagName === 'br') paragraph.children.splice(1, 1);
  const isEmpty = !text.value && paragraph.children.length === 1;
  const title = kind.charAt(0).toUpperCase() + kind.slice(1);
  quote.tagName = 'div';
  quote.properties.className = ['alert', `alert-${kind}`];
  quote.children = [
    element('p', { className: ['alert-title'] }, title),
    ...quote.children.filter((child) => child !== paragraph || !isEmpty),
  ];
}

/** A link around a badge with no text of its own still needs a name to be read out. */
function nameLink(link: Element): void {
  if (!link.properties.href || toString(link).trim()) return;
  const texts: unknown[] = [];
  visit(link, 'element', ({ properties }) => void texts.push(properties.alt));
  if (!texts.some(Boolean)) link.properties.ariaLabel = link.properties.href;
}

const RENAMED = new Map([
  ['tt', 'code'],
  ['strike', 's'],
]);

/** Adds the classes for alerts and alignment, and what keyboards and screen readers need. */
export function styleBlocks(tree: Root): void {
  visit(tree, 'element', (node) => {
    const { properties, tagName } = node;
    const align = String(properties.align).toLowerCase();
    delete properties.align;
    if (['left', 'center', 'right'].includes(align)) addClass(node, `align-${align}`);
    node.tagName = RENAMED.get(tagName) ?? tagName;
    if (tagName === 'blockquote') styleAlert(node);
    if (tagName === 'a') nameLink(node);
    if (tagName === 'input' && properties.disabled)
      properties.ariaLabel = properties.checked ? 'Done' : 'To do';
    if (tagName === 'pre' || tagName === 'table') properties.tabIndex = 0;
  });
}
