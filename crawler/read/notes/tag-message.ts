import type { Release } from '../../../registry/schema.js';

const SIGNATURE = /^-----BEGIN (?:PGP|SSH|SIGNED) (?:SIGNATURE|MESSAGE)-----$[^]*/m;
const VERSION_OR_DATE = /(?<!\d)\d+(?:[.-]\d+)+(?:[-+.]?[a-z][\w.+-]*)?/g;
/** What people and release tools write around a version. */
const FILLER =
  'v r release released releasing version tag tagged tagging new the of for to as at bump chore publish prepare create created cargo maven plugin copy';

const wordsOf = (text: string) => text.match(/\p{L}+/gu) ?? [];

/** An annotated tag's message without its signature; undefined if it only names the release. */
export function notesInTagMessage(
  message: string,
  { tag, version }: Pick<Release, 'tag' | 'version'>,
  names: string[],
): string | undefined {
  const text = message.replace(SIGNATURE, '').trim();
  const known = new Set(wordsOf([FILLER, tag, version, ...names].join(' ').toLowerCase()));
  const words = wordsOf(text.toLowerCase().replace(VERSION_OR_DATE, ' '));
  return words.some((word) => !known.has(word)) ? text : undefined;
}
