import type { Element, ElementContent, Properties } from 'hast';
import { h } from 'preact';
import { renderToString } from 'preact-render-to-string';

export function element(
  tagName: string,
  properties: Properties,
  ...content: (ElementContent | string)[]
): Element {
  const children = content.map((child) =>
    typeof child === 'string' ? { type: 'text' as const, value: child } : child,
  );
  return { type: 'element', tagName, properties, children };
}

export function classesOf({ properties: { className } }: Element): string[] {
  return Array.isArray(className) ? className.map(String) : [];
}

export function addClass(node: Element, name: string): void {
  node.properties.className = [...classesOf(node), name];
}

export function firstElement(node: Element): Element | undefined {
  return node.children.find((child) => child.type === 'element');
}

export function asPlainText(text: string): string {
  return renderToString(h('pre', { class: 'plain', tabIndex: 0 }, text));
}
