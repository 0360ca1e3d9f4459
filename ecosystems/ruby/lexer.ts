import { isCode } from '../shared/program/expressions.js';
import {
  closerOf,
  errorAt,
  lineEnd,
  matchAt,
  readString,
  tokenOf,
  wordList,
  type Lexeme,
  type Lexer,
  type Token,
} from '../shared/program/tokens.js';

// Comments of several lines, and methods that leave a literal as it is.
const IGNORED =
  /^=begin\b[^]*?(?:^=end\b|(?![^]))|^__END__$[^]*|\.(?:freeze|dup|to_s|[lr]?strip|chomp|squish)\b(?![(!])/my;
const PERCENT = /%([qQwWiIrsx]?)([^\w\s])/y;
const HEREDOC = /<<(?:[-~](['"]?)(\w+)\1|(['"]?)([A-Z]\w*)\3)/y;
// `$/` and `?"`, whose second character opens nothing.
const SIGN = /\$[^\w\s{]|(?<![\w)\]])\?[^\w\s]/y;

/** Where a value may start, `/` and `%` are quotes. After a value they are operators. */
function expectsValue(previous: Token | undefined, text: string, at: number): boolean {
  if (!previous || previous.kind === 'operator' || previous.kind === 'newline') return true;
  if (isCode(previous, 'if', 'unless', 'when', 'and', 'or', 'not')) return true;
  return previous.kind === 'word' && /^ .[^\s=]/.test(text.slice(at - 1, at + 2));
}

function quoted(text: string, at: number, previous: Token | undefined): Lexeme | null {
  const char = text.charAt(at);
  const isQuote = `"'\``.includes(char);
  if (!isQuote && !('/%'.includes(char) && expectsValue(previous, text, at))) return null;
  const [start = char, type = '', quote = char] = matchAt(PERCENT, text, at) ?? [];
  if (start === '%') return null;
  const close = closerOf(quote);
  const { end, token } = readString(text, at, at + start.length, {
    close,
    open: close === quote ? undefined : quote,
    interpolates: char !== "'" && !/[qwis]/.test(type),
  });
  if (/[/`]/.test(char) || /[rx]/.test(type)) return { end, token: { ...token, kind: 'computed' } };
  return { end, token: /[wi]/i.test(type) ? wordList(token) : token };
}

/** Each text needs its own, since a here document's lines come after the line that names it. */
export function rubyLexer(): Lexer {
  let pending: { lineEnd: number; end: number } | undefined;
  const hereDocument = (text: string, at: number, mark: string, isPlain: boolean): Token => {
    const start = pending?.end ?? lineEnd(text, at);
    const closing = matchAt(new RegExp(`\\n[ \\t]*${mark}[ \\t]*$`, 'gm'), text, start);
    if (!closing) throw errorAt(text, at, `no line "${mark}" ends this here document`);
    pending = { lineEnd: pending?.lineEnd ?? start, end: closing.index + closing[0].length };
    const body = text.slice(start, closing.index);
    return tokenOf(isPlain || !body.includes('#{') ? 'string' : 'computed', body, at);
  };
  return (text, at, previous) => {
    if (pending && at >= pending.lineEnd) {
      const end = Math.max(at, pending.end);
      pending = undefined;
      return { end };
    }
    if (text[at] === '#') return { end: lineEnd(text, at) };
    const ignored = matchAt(IGNORED, text, at)?.[0];
    if (ignored) return { end: at + ignored.length };
    const sign = matchAt(SIGN, text, at)?.[0];
    if (sign) return { end: at + 2, token: tokenOf('computed', sign, at) };
    const [opening, ...groups] = matchAt(HEREDOC, text, at) ?? [];
    if (!opening) return quoted(text, at, previous);
    const token = hereDocument(text, at, groups[1] ?? groups[3] ?? '', opening.endsWith("'"));
    return { end: at + opening.length, token };
  };
}
