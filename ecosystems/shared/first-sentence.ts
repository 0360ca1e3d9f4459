import { clip } from '../../registry/text.js';
import { aboutOf } from './tidy.js';

// One set of rules serves Markdown, reStructuredText, Org, AsciiDoc and plain text.

const OPENING_LENGTH = 12_000;
const LONGEST_PARAGRAPH = 2000;
const LONGEST_SENTENCE = 300;

const BLOCKS = [
  /^---\n[^]*?\n---\n/,
  /<!--[^]*?(?:-->|$)/g,
  /(?<=^|\n) *```[^]*?(?:\n *```|$)/g,
  /(?<=^|\n\n)(~~~|----|\.\.\.\.)\w*\n[^]*?(?:\n\1|$)/g,
  /#\+begin_(?!quote)[^]*?(?:#\+end_\w+|$)/gi,
  /<(h\d|table|pre|details|script|style|sup|ul)\b[^]*?(?:<\/\1>|$)/gi,
];
const UNDERLINED_HEADING = /^(?:([=~^*#+-])\1{2,}\n)?(.+)\n([=~^*#+-])\3{2,} *$/gm;
const HEADING = /^(?:#{1,6}(?!\+)|[*=]{1,6} (?=[^*=\n]*$))(.*)/;
/** Under other headings than the title and these, the text no longer says what the package is. */
const INTRODUCTION =
  /^\W*(?:about|abstract|overview|intro|description|summary|synopsis|what\b|purpose)/i;
const NOT_PROSE =
  /^(?:\.\. |#\+|:[\w-]+:(?: |$)|image::?|\[[^\]]+\]:|\|.*\||[-+*] |\d+[.)] |> *\[!|\$ |(?: {4}|\t)\s*[^\s<])/;
const ASIDE =
  /^\.\.\.|^\W*(?:note\b|warning\b|important\b|copyright\b|©|status:|table of contents|see |please )/i;
const MENU = /^[^.]+ [|·•] [^.]+ [|·•] /;
const LINK =
  /\[\[[^[\]]*\]\[([^[\]]*)\]\]|\[([^[\]]*)\](?:\((?:[^()]|\([^()]*\))*\)|\[[^[\]]*\])|`([^`<]*?) ?(?:<[^`>]*>)?`__?|<a\b[^<>]*>([^<]*)<\/a>|https?:[^\s[]+\[([^[\]]*)\]/g;
const IMAGE = /!\[[^[\]]*\](?:\([^()]*\)|\[[^[\]]*\])?|<img\b[^<>]*>|\[\[[^[\]]*\]\]/g;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', mdash: '—' };
const SENTENCE_END = /(?<!\b(?:vs|etc|[A-Za-z]))[.!?](?= [^a-z]|$)|[。！？]/;

function withoutMarkup(text: string): string {
  return text
    .replace(/(?::\w+:)?`+([^`]*)`+|<\/?[a-z]+\d?(?:\s[^<>]*)?\/?>|(?<!\w):[a-z_]+:(?!\w)/g, '$1')
    .replace(/(?<![\w*])(\*{1,3}|_{1,3}|[=~])(?=\S)([^*_=~]*?\S)\1(?![\w*])/g, '$2')
    .replace(/&(\w+);/g, (_, name: string) => ENTITIES[name] ?? ' ')
    .replace(/\s+/g, ' ')
    .trim();
}

function sentenceIn(paragraph: string): string | null {
  const source = paragraph.slice(0, LONGEST_PARAGRAPH).replace(/^> ?/gm, '').replace(IMAGE, '');
  const text = withoutMarkup(source.replace(LINK, '$1$2$3$4$5').replace(/\[([^[\]]*)\]/g, '$1'));
  // A row of links or badges has no words of its own.
  const own = withoutMarkup(source.replace(LINK, '').replace(/`[^`]*`/g, ''));
  const words = own.match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]{2}|\p{L}\S*/gu) ?? [];
  const end = SENTENCE_END.exec(text);
  const sentence = end ? text.slice(0, end.index + 1) : text;
  if (MENU.test(text)) return null;
  // A short lead-in, such as "Add it to your project:", says nothing without what follows.
  if (words.length < (sentence.endsWith(':') ? 8 : 3) || ASIDE.test(sentence)) return null;
  return clip(sentence.replace(/:$/, '.'), LONGEST_SENTENCE);
}

/** A README's first sentence of prose, past titles, badges, notices and code. */
export function firstSentence(readme: string): string | undefined {
  const opening = BLOCKS.reduce(
    (text, block) => text.replace(block, '\n\n'),
    readme.slice(0, OPENING_LENGTH),
  );
  const paragraphs = opening
    .replace(UNDERLINED_HEADING, '# $2')
    .replace(/^(?: {0,3}#|=+ |\*+ ).*$/gm, (line) => `\n${line.trim()}\n`)
    .split(/\n\s*\n/)
    .filter((paragraph) => paragraph.trim() !== '');
  let [headings, isIntroduction] = [0, true];
  for (const paragraph of paragraphs.map((one) => one.replace(/^\n+/, ''))) {
    const heading = HEADING.exec(paragraph)?.[1];
    // A subtitle may be a whole sentence.
    const subtitle = headings === 1 && heading?.endsWith('.') ? heading : undefined;
    if (heading !== undefined && !subtitle)
      isIntroduction = ++headings === 1 || INTRODUCTION.test(heading);
    const prose = heading === undefined ? paragraph : subtitle;
    if (!prose || !isIntroduction || NOT_PROSE.test(prose)) continue;
    const description = sentenceIn(prose);
    if (description) return aboutOf({ description, dependencies: [] }).description ?? undefined;
  }
  return undefined;
}
