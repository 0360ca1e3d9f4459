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
const MAIL_ENDING =
  /[^\p{L}](?:[a-z]{2}|com|org|net|edu|gov|mil|int|info|biz|name|dev|app|pro|xyz|email|online|site|tech|space|systems)$/iu;
// The other endings are also words: "a value at nested dot id paths", "aimed at modern dot net".
const SURE_ENDING = /(?:\s|\.)(?:com|org|edu|gov|(?:co|ac)(?: dot |\.)[a-z]{2})$/;
const NO_MAILBOX = /^(?:\w{3,}ed|\w+able|looks?|lives?|online|docs|more|is|are|it|us|me) at /i;
// Marks where an address was, so that only its own brackets go with it.
const GAP = '\uffff';

type AddressTest = (match: string, before: string, after: string) => boolean;

/** "the team at Inria.fr", `icon@2x.png`, `tide@1.x.min`, `@ada@host.org` and `git@host:path` are none. */
const isAddress: AddressTest = (match, before, after) => {
  if (match.includes('@')) {
    return !/@(?:\dx\.|v?\d+\.[\dx]+\b)/.test(match) && before !== '@' && !/^:[\w~/]/.test(after);
  }
  if (!/\sat\s/i.test(match)) return true;
  return MAIL_ENDING.test(match) && !/\sat (?:(?:the|an?|each|every) |[A-Z][a-z]+\.)/.test(match);
};

/** Plain words are taken for an address only where they could hardly be prose. */
const isAddressInProse: AddressTest = (match, before, after) =>
  isAddress(match, before, after) &&
  (!/\sat\s/.test(match) || before === '<' || (SURE_ENDING.test(match) && !NO_MAILBOX.test(match)));

function without(address: RegExp, text: string, test: AddressTest): string {
  if (!MAY_HOLD_ADDRESS.test(text)) return text;
  const rest = text.replace(address, (match, at: number) =>
    test(match, text.charAt(at - 1), text.slice(at + match.length)) ? GAP : match,
  );
  return rest === text ? text : rest.replace(/ ?(?:[<([] ?\uffff ?[>)\]]|\uffff)/g, '').trim();
}

/** For one line of prose. */
export const withoutAddresses = (text: string) => without(ADDRESS_IN_PROSE, text, isAddressInProse);

/** The name alone, from a line such as `Ada Example <ada at example dot org> (https://…)`. */
export function personName(line: string): string {
  const unbracketed = line
    .replace(/ ?\((?:https?:\/\/|[^()]*\S@)[^()]*\)/gi, '')
    .replace(/ ?<(?!at>|dot>)[^<>]*>/gi, '');
  return without(ANY_ADDRESS, unbracketed, isAddress)
    .replace(/(?<!\S)\S+@\S+/g, '')
    .replace(/\[\[(?:[^|[\]]*\|)?([^[\]]*)\]\]/g, '$1')
    .replace(/^[\s,;:<>-]+|[\s,;:<>-]+$/g, '');
}
