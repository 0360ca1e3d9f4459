import type { Element, Root } from 'hast';
import { fromHtml } from 'hast-util-from-html';
import { sanitize, type Schema } from 'hast-util-sanitize';
import { toString } from 'hast-util-to-string';
import { SKIP, visit } from 'unist-util-visit';
import { classesOf, element, firstElement } from './elements.js';

/** The layout of https://www.w3.org/TR/mathml-core/, without links, ids or inline styles. */
const MATHML: Schema = {
  tagNames: `math menclose mfrac mi mmultiscripts mn mo mover mpadded mphantom mprescripts mroot
    mrow mspace msqrt mstyle msub msubsup msup mtable mtd mtext mtr munder munderover none`.split(
    /\s+/,
  ),
  attributes: {
    '*': `accent accentunder depth display displaystyle fence form height largeop linethickness
      lspace mathsize mathvariant maxsize minsize movablelimits notation rspace scriptlevel
      separator stretchy symmetric voffset width`.split(/\s+/),
    mtd: [['className', 'tml-left', 'tml-right']],
  },
};

/**
 * Turns TeX into MathML. Every format marks it as code in the language `math`. A formula that
 * cannot be read stays as that code.
 */
export async function renderMaths(tree: Root): Promise<void> {
  const formulas: [node: Element, displayMode: boolean][] = [];
  visit(tree, 'element', (node) => {
    const [name] = classesOf((node.tagName === 'pre' && firstElement(node)) || node);
    if (name !== 'language-math' && name !== 'language-math-display') return;
    formulas.push([node, node.tagName === 'pre' || name === 'language-math-display']);
    return SKIP;
  });
  if (formulas.length === 0) return;
  const { default: temml } = await import('temml');
  for (const [node, displayMode] of formulas) {
    try {
      const html = temml.renderToString(toString(node), { displayMode, throwOnError: true });
      const { children } = sanitize(fromHtml(html, { fragment: true }), MATHML) as Root;
      // A wide formula scrolls, so the keyboard must be able to reach it.
      const properties = displayMode ? { className: ['formula'], tabIndex: 0 } : {};
      Object.assign(node, element('span', properties), { children });
    } catch {
      continue;
    }
  }
}
