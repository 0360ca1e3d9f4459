import type { Root } from 'hast';
import { toHtml } from 'hast-util-to-html';
import {
  RstDirective,
  RstInterpretedText,
  RstToHtmlCompiler,
  type RstGeneratorState,
  type RstNode,
} from 'rst-compiler';
import { visit } from 'unist-util-visit';
import { classesOf, element } from './elements.js';
import { parseHtml } from './html.js';

const code = (text: string, language = '') =>
  element('code', { className: [`language-${language}`] }, text);

/** The alert that stands for each of https://docutils.sourceforge.io/docs/ref/rst/directives.html#admonitions */
const ALERTS = new Map(
  Object.entries({
    note: ['note', 'seealso', 'admonition'],
    tip: ['tip', 'hint'],
    important: ['important', 'attention'],
    warning: ['warning'],
    caution: ['caution', 'danger', 'error'],
  }).flatMap(([alert, names]) => names.map((name) => [name, alert] as const)),
);

/** The compiler fails at a directive or role that it does not know. Those are shown as source. */
function addGenerators(lines: string[], nodes: RstNode[], compiler: RstToHtmlCompiler): void {
  const block = (state: RstGeneratorState, text: string, language?: string) =>
    state.writeText(toHtml(element('pre', {}, code(text, language))));
  const directives = nodes.flatMap((node) => (node instanceof RstDirective ? node.directive : []));
  const roles = nodes.flatMap((node) => (node instanceof RstInterpretedText ? node.role : []));
  compiler.useDirectiveGenerator({
    directives: directives
      .map((name) => name.toLowerCase())
      .filter((name) => !compiler.directiveGenerators.has(name)),
    generate: (state, { source }) =>
      block(state, lines.slice(source.startLineIdx, source.endLineIdx).join('\n')),
  });
  compiler.useDirectiveGenerator({
    directives: ['code', 'code-block', 'sourcecode', 'math'],
    generate: (state, { directive, initContentText, rawBodyText }) =>
      block(state, rawBodyText, directive === 'math' ? 'math' : initContentText),
  });
  compiler.useInterpretedTextGenerator({
    roles: [
      ...roles
        .map((name) => name.toLowerCase())
        .filter((name) => !compiler.interpretedTextGenerators.has(name)),
      'math',
      'ref',
      'doc',
      'download',
    ],
    generate: (state, { role, textContent, rawTextContent }) =>
      state.writeText(toHtml(role === 'math' ? code(rawTextContent, 'math') : code(textContent))),
  });
}

/** A link or a substitution whose target is missing is shown as typed, and spoils nothing else. */
function tolerateMissingTargets(compiler: RstToHtmlCompiler): void {
  for (const nodeType of [
    'HyperlinkRef',
    'SubstitutionRef',
    'FootnoteRef',
    'CitationRef',
  ] as const) {
    const original = compiler.nodeGenerators.get(nodeType);
    compiler.useNodeGenerator({
      nodeType,
      generate(state: RstGeneratorState, node: RstNode) {
        try {
          original?.generate(state, node as never);
        } catch {
          state.writeText(toHtml(code(node.textContent)));
        }
      },
    });
  }
}

export function fromRst(source: string): Root {
  const text = source.replaceAll('\t', ' '.repeat(8));
  const quiet = { disableWarnings: true, disableErrors: true };
  const compiler = new RstToHtmlCompiler();
  const parsed = compiler.parse(text, {
    ...quiet,
    parseFirstFieldListAsDocumentMeta: false,
    directivesWithRawText: ['sourcecode'],
    directivesWithInitContent: ['sourcecode'],
  });
  const nodes = [
    ...parsed.root.findAllChildren('Directive'),
    ...parsed.root.findAllChildren('InterpretedText'),
  ];
  addGenerators(text.split('\n'), nodes, compiler);
  tolerateMissingTargets(compiler);
  const tree = parseHtml(compiler.compile(parsed, quiet, { ...quiet, outputIndentSize: 0 }).body);
  visit(tree, 'element', (node) => {
    const [first, second = ''] = classesOf(node);
    if (first === 'literal') Object.assign(node, { tagName: 'code', properties: {} });
    if (first !== 'admonition') return;
    node.tagName = 'blockquote';
    node.children.unshift(element('p', {}, `[!${ALERTS.get(second) ?? 'note'}]`));
  });
  return tree;
}
