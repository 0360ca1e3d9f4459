import { h } from 'preact';
import { renderToString } from 'preact-render-to-string';

export function asPlainText(text: string): string {
  return renderToString(h('pre', { class: 'plain', tabIndex: 0 }, text));
}
