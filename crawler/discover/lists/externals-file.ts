import { found, invalid, type Found, type Invalid } from '../../../registry/outcome.js';
import { fault } from '../../../registry/problems.js';
import { isArchiveUrl } from '../../../registry/source-notation.js';
import { refusalOf } from '../../../transport/index.js';
import { refusedUrl } from './bad-entry.js';

// A package may be called license-checker or notice, so the looser forms count only in capitals.
const HOUSEKEEPING = [
  /^\.|\.(md|markdown)$/i,
  /^(readme|(un)?licen[cs]e|copying|contributing|changelog)(\.(txt|rst|org|adoc|html))?$/i,
  /^(README|LICEN[CS]E|COPYING|NOTICE|AUTHORS|CODEOWNERS|CODE_OF_CONDUCT|SECURITY)($|[-._])/,
];

export const isHousekeeping = (fileName: string) =>
  HOUSEKEEPING.some((pattern) => pattern.test(fileName));

export function badExternal(message: string, line?: number): Invalid {
  const fix = 'Make it a file that holds one URL, of a git repository or a .tar.gz.';
  return invalid(fault('bad-entry', message, fix, line ? { line } : {}));
}

/** The one URL in a file, among any blank lines and comments. */
export function parseExternal(
  text: string,
  listedBy: string,
): Found<{ url: string; isArchive: boolean }> | Invalid {
  const [entry, extra] = text
    .split('\n')
    .map((line, at) => ({ line: at + 1, text: withoutComment(line) }))
    .filter((line) => line.text !== '');
  if (!entry) return badExternal('Its file holds no URL.');
  if (extra)
    return badExternal('Its file holds more than one line that is no comment.', extra.line);

  const [, kind, url = ''] = /^(?:(git|archive):\s*(?=https?:))?(.*)$/s.exec(entry.text) ?? [];
  const reason = refusalOf(url, listedBy);
  if (reason) return invalid({ ...refusedUrl(url, reason), line: entry.line });
  const looksLikeArchive = isArchiveUrl(url) || /\/[^/]+\/[^/]+\/[^/]+\/tarball\/./.test(url);
  return found({ url, isArchive: kind ? kind === 'archive' : looksLikeArchive });
}

/** Also drops what a copied URL brings along unseen, and the end-of-file mark of old editors. */
function withoutComment(line: string): string {
  const [text = ''] = line.replaceAll('\x1a', '').split(/(?:^|\s)(?:#|;|\/\/)/, 1);
  return text.replace(/\p{Cf}/gu, '').trim();
}
