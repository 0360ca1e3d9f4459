// A Markdown page is parsed after its template has run, so escaping for HTML is not enough: a
// description such as "![](https://…)" would still become an image.

const MARKUP =
  /&#x0000[0-7][0-9a-f];|[\\`*[\]()<>&"'#|~!\n]|(?<![a-z\d])_|_(?![a-z\d])|^[-+= \t]|(?<=^\d+)\./gi;
/** Padded with zeros, which tells ours from those that the operator typed. Code escapes the `&`. */
const REFERENCE = /&(?:amp;)?#x0000([0-7][0-9a-f]);/g;
const IN_HTML: Record<string, string> = {
  '<': '&lt;',
  '>': '&gt;',
  '&': '&amp;',
  '"': '&quot;',
  "'": '&#39;',
};

function asText(value: unknown): string {
  if (Array.isArray(value)) return value.map(asText).join('');
  return value === null || value === undefined ? '' : (value as { toString(): string }).toString();
}

/**
 * Writes each character that means something in HTML or Markdown as a character reference. What
 * has been through here already, as in a `capture`, stays as it is.
 */
export function escapeValue(value: unknown): string {
  return asText(value).replace(MARKUP, (char) =>
    char.length > 1 ? char : `&#x${char.charCodeAt(0).toString(16).padStart(6, '0')};`,
  );
}

/** Once Markdown has been parsed, only HTML's own escapes are needed. */
export function restoreInHtml(html: string): string {
  return html.replace(REFERENCE, (_, hex: string) => {
    const char = String.fromCharCode(parseInt(hex, 16));
    return IN_HTML[char] ?? char;
  });
}

/** For a title that a template computed, and that the layout will escape again. */
export function restoreText(text: string): string {
  const chars = new Map(Object.entries(IN_HTML).map(([char, name]) => [name, char]));
  return restoreInHtml(text).replace(/&#?\w+;/g, (name) => chars.get(name) ?? name);
}
