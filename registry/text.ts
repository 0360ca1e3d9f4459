/**
 * Decodes a file as people save it: UTF-8 or UTF-16, with or without a byte-order mark, else
 * Windows-1252 (a superset of Latin-1). Line ends become `\n`.
 */
export function decodeText(bytes: Uint8Array): string {
  return decode(bytes).replace(/\r\n?/g, '\n');
}

// Node 20 decodes windows-1252 as Latin-1, which turns quotes and dashes into control characters.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const utf8 = new TextDecoder('utf-8', { fatal: true });

function decode(bytes: Uint8Array): string {
  const wide = utf16Order(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return utf8.decode(bytes);
  } catch {
    const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    // A stray byte in UTF-8 costs one character; reading it all as Windows-1252 would garble them all.
    const lossy = new TextDecoder().decode(bytes);
    const occurrences = (pattern: RegExp) => lossy.match(pattern)?.length ?? 0;
    if (hasMark || occurrences(/[\x80-\ufffc]/g) >= occurrences(/\ufffd/g)) return lossy;
    return Buffer.from(bytes)
      .toString('latin1')
      .replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
  }
}

function utf16Order([a, b, c, d]: Uint8Array): 'utf-16le' | 'utf-16be' | null {
  if (a === 0xff && b === 0xfe) return 'utf-16le';
  if (a === 0xfe && b === 0xff) return 'utf-16be';
  // With no mark, two opening ASCII characters give the order away.
  if (a && b === 0 && c && d === 0) return 'utf-16le';
  if (a === 0 && b && c === 0 && d) return 'utf-16be';
  return null;
}

/** The line and column, from 1, of an offset in `text`. */
export function placeOf(text: string, offset: number): { line: number; column: number } {
  let line = 1;
  let start = 0;
  for (let at = text.indexOf('\n'); at !== -1 && at < offset; at = text.indexOf('\n', at + 1)) {
    line++;
    start = at + 1;
  }
  return { line, column: offset - start + 1 };
}

/** Names what comes with text copied from a web page, which parsers report as something else. */
export function copyPasteHint(text: string, line: number): string | undefined {
  if (text.startsWith('```')) return 'it opens with a Markdown fence; remove the ``` lines';
  const lines = text.split('\n', line).slice(-2);
  if (!lines.some((one) => /^\u00a0|[:=]\u00a0|\u00a0=/.test(one))) return undefined;
  return 'a no-break space (U+00A0) here or on the line before must be an ordinary space';
}

/** `1 release`, `2 releases`. */
export function count(amount: number, noun: string, plural = `${noun}s`): string {
  // Not toLocaleString, whose first use costs tens of milliseconds.
  const digits = String(amount).replace(/\B(?=(\d{3})+$)/g, ',');
  return `${digits} ${amount === 1 ? noun : plural}`;
}

/** `a, b, c and 4 more`. */
export function listFirst(items: string[], shown = 5): string {
  const more = items.length > shown ? ` and ${items.length - shown} more` : '';
  return `${items.slice(0, shown).join(', ')}${more}`;
}

/** Half of a surrogate pair is no character: jq refuses a whole file for one. */
const wellFormed = (text: string) => text.replace(/\p{Cs}/gu, '\uFFFD');

/** Well formed, on one line, and without control characters or the marks that reorder text. */
export function plain(text: string): string {
  return wellFormed(text).replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]+/gu, ' ');
}

/** For a whole page or feed: without what HTML and XML cannot hold, or what overrides text's order. */
export const withoutControls = (text: string) =>
  // eslint-disable-next-line no-control-regex -- \p{Cc} is several times slower, on every page
  text.replace(/[\0-\b\v-\x1f\x7f-\x9f\u202a-\u202e\ufffe\uffff]/g, '');

/** At most `maxLength` long, with an ellipsis where it was cut. No character is cut in half. */
export function clip(text: string, maxLength: number): string {
  if (text.length <= maxLength) return text;
  return `${text.slice(0, maxLength - 1).replace(/\p{Cs}$/u, '')}…`;
}

/** Replaces each escaped half of a surrogate pair in a JSON text. */
export function wellFormedJson(json: string): string {
  if (!json.includes('\\u')) return json;
  const escapes = /\\(?:\\|ud[89ab]\w\w\\ud[c-f]\w\w|(ud[89a-f]\w\w))/gi;
  return json.replace(escapes, (escape, half?: string) => (half ? '\uFFFD' : escape));
}

/** JSON that every parser accepts. */
export const toJson = (value: unknown, indent?: number) =>
  wellFormedJson(JSON.stringify(value, null, indent));
