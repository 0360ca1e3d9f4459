const AT = String.raw`(?:\s?[[({<]\s?(?:at|@)\s?[\])}>]\s?|\s[_-]?at[_-]?\s|[_-]at[_-]|\s?@\s?)`;
const SPELT_DOT = String.raw`(?:\s?[[({<]\s?(?:dot|\.)\s?[\])}>]\s?|\s[_-]?dot[_-]?\s|[_-]dot[_-])`;
const DOT = String.raw`(?:${SPELT_DOT}|\.)`;
const WORD = String.raw`[\p{L}\d_%+-]{1,64}`;
const LOCAL = String.raw`(?<![\p{L}\d_%+-])(?:mailto:)?${WORD}(?:${DOT}${WORD}){0,6}`;

const ANY_ADDRESS = new RegExp(`${LOCAL}${AT}${WORD}(?:${DOT}${WORD}){1,6}`, 'giu');
// In prose, "hosted at example.org" and "tide@1.2" are no addresses.
const ADDRESS_IN_PROSE = new RegExp(
  String.raw`${LOCAL}(?:(?:@|\s?[[({]at[\])}]\s?)(?:${WORD}${DOT}){1,6}|${AT}(?:${WORD}${DOT}){0,5}${WORD}${SPELT_DOT})\p{L}{2,24}(?![\p{L}\d])`,
  'giu',
);
const MAY_HOLD_ADDRESS = /@|(?<![a-z])at(?![a-z])/i;
const EMPTY_BRACKETS = / ?(?:< ?>|\( ?\)|\[ ?\])/g;

function without(address: RegExp, text: string): string {
  if (!MAY_HOLD_ADDRESS.test(text)) return text;
  const rest = text.replace(address, '');
  return rest === text ? text : rest.replace(EMPTY_BRACKETS, '').replace(/ {2,}/g, ' ').trim();
}

/** For one line of prose. */
export const withoutAddresses = (text: string) => without(ADDRESS_IN_PROSE, text);

/** The name alone, from a line such as `Ada Example <ada at example dot org> (https://…)`. */
export function personName(line: string): string {
  const unbracketed = line
    .replace(/ ?\((?:https?:\/\/|[^()]*\S@)[^()]*\)/gi, '')
    .replace(/ ?<(?!at>|dot>)[^<>]*>/gi, '');
  return without(ANY_ADDRESS, unbracketed)
    .replace(/(?<!\S)\S+@\S+/g, '')
    .replace(/^\[\[(?:[^|\]]*\|)?([^\]]*)\]\]$/, '$1')
    .replace(/^[\s,;:<>-]+|[\s,;:<>-]+$/g, '');
}
