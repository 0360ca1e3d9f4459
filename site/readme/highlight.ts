import type { Root } from 'hast';
import { toString } from 'hast-util-to-string';
import hljs from 'highlight.js';
import { visit } from 'unist-util-visit';
import { classesOf } from './elements.js';

const ALIASES = new Map(
  Object.entries({
    scheme: ['racket', 'rkt', 'sld', 'ss', 'guile', 'gambit', 'gerbil', 'chicken', 'r7rs'],
    lisp: ['common-lisp', 'commonlisp', 'cl', 'elisp', 'emacs-lisp', 'picolisp', 'oftlisp'],
    shell: ['shell-session', 'sh-session', 'terminal'],
  }).flatMap(([language, names]) => names.map((name) => [name, language] as const)),
);

const MAX_CODE = 50_000;

/** Colours code that names its language. Guessing one would take four times as long. */
export function highlightCode(tree: Root): void {
  visit(tree, 'element', (node) => {
    if (node.tagName !== 'code') return;
    const named =
      classesOf(node)[0]
        ?.replace(/^language-|,.*/g, '')
        .toLowerCase() ?? '';
    const language = ALIASES.get(named) ?? named;
    if (!language || !hljs.getLanguage(language)) return;
    const code = toString(node);
    if (code.length > MAX_CODE) return;
    // The highlighter escapes the text, so its HTML need not be parsed again.
    const { value } = hljs.highlight(code, { language, ignoreIllegals: true });
    node.children = [{ type: 'raw', value }];
  });
}

declare module 'hast' {
  interface ElementContentMap {
    raw: { type: 'raw'; value: string };
  }
  interface RootContentMap {
    raw: { type: 'raw'; value: string };
  }
}
