import { withoutControls } from '../../registry/text.js';

/** Escapes text for XML, and drops the characters that it cannot hold: https://www.w3.org/TR/xml/#charsets */
export function xml(text: string): string {
  return withoutControls(text).replace(/[<>&"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

export function xmlDocument(root: string, namespace: string, lines: string[]): string {
  const declaration = '<?xml version="1.0" encoding="utf-8"?>';
  return [declaration, `<${root} xmlns="${namespace}">`, ...lines, `</${root}>\n`].join('\n');
}
