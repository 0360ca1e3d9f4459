import { createRequire } from 'node:module';

/** Names in words, by how they start once `keyOf` has run them together. */
const LONG_NAMES: [RegExp, string][] = [
  [/^(?:mit\/)?(?:expat|x11)\/mit$|^mit\/(?:expat|x11)$|^expat$/, 'mit'],
  [/^zlib\/libpng$/, 'zlib'],
  [/^iscl$/, 'isc'],
  [/^(?:new|revised|modified|3clause)bsd$|^bsd3$/, 'bsd3clause'],
  [/^(?:simplified|2clause)bsd$|^bsd2$/, 'bsd2clause'],
  [/^mozillapublic/, 'mpl'],
  [/^eclipsepublic/, 'epl'],
  [/^boost/, 'bsl'],
  [/^(?:gnu)?(?:generalpublic|gpl)/, 'gpl'],
  [/^(?:gnu)?(?:lessergeneralpublic|lgpl)/, 'lgpl'],
  [/^(?:gnu)?(?:afferogeneralpublic|agpl)/, 'agpl'],
];

const keyOf = (name: string) =>
  name
    .toLowerCase()
    .replace(/\b(?:the|software|licen[cs]e|version)\b|v(?=\d)|[\s,_-]/g, '')
    .replace(/(?<=\d)\.0(?!\.?\d)/, '');

let identifiers: { byKey: Map<string, string>; deprecated: Map<string, string> } | undefined;

function loadIdentifiers() {
  const load = (list: string) =>
    createRequire(import.meta.url)(`spdx-license-ids/${list}.json`) as string[];
  return {
    byKey: new Map(load('index').map((id) => [keyOf(id), id])),
    deprecated: new Map(load('deprecated').map((id) => [id.toLowerCase(), id])),
  };
}

/** "BSD" and "GPLv3" have none: they leave open which clauses, and whether later versions too. */
function identifierOf(written: string): string | undefined {
  const { byKey, deprecated } = (identifiers ??= loadIdentifiers());
  const name = written.trim();
  const key = LONG_NAMES.reduce((text, [long, short]) => text.replace(long, short), keyOf(name));
  return byKey.get(key.replace(/\+$/, 'orlater')) ?? deprecated.get(name.toLowerCase());
}

/** A licence as an SPDX expression where that is certain, and else as it was written. */
export function spdxExpression(written: string): string {
  if (written === '' || written === 'MIT') return written;
  const whole = identifierOf(written.replace(/ [<(]?https?:\/\/\S+$/, ''));
  if (whole) return whole;
  const [, long, short = ''] = /^([^()]+) \(([^()]+)\)$/.exec(written) ?? [];
  if (long && identifierOf(long) === identifierOf(short)) return identifierOf(long) ?? written;
  // In prose, "and" may offer a choice as well as demand both.
  const parts = written.split(/( (?:OR|or(?! later)|AND|WITH) |\/)/);
  const spelt = parts.map((part, at) => {
    if (at % 2 === 1) return part === '/' ? ' OR ' : part.toUpperCase();
    if (parts[at - 1] === ' WITH ') return part;
    const [, opening = '', name = '', closing = ''] = /^(\(*)(.*?)(\)*)$/.exec(part) ?? [];
    const identifier = identifierOf(name);
    return identifier && opening + identifier + closing;
  });
  return spelt.includes(undefined) ? written : spelt.join('');
}
