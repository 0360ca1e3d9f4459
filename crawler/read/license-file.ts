import { posix } from 'node:path';
import type { Snapshot } from '../../registry/snapshot.js';
import { decodeText } from '../../registry/text.js';

const LONGEST_FILE = 20_000;

/**
 * Each text's first and last words, with about as many between as it has: an added clause makes it
 * another licence. BSD's vary with the holder's name. The GPL's does not say if later versions count.
 */
const TEXTS: [id: string, first: string, least: number, most: number, last: string][] = [
  ['MIT', 'permission is hereby granted', 153, 159, 'dealings in the software'],
  ['ISC', 'permission to use copy', 101, 105, 'performance of this software'],
  ['BSD-2-Clause', 'redistribution and use in', 168, 180, 'possibility of such damage'],
  ['BSD-3-Clause', 'redistribution and use in', 195, 212, 'possibility of such damage'],
  ['Apache-2.0', 'apache license version 2', 1400, 1425, 'warranty or additional liability'],
  ['Apache-2.0', 'apache license version 2', 1490, 1610, 'limitations under the license'],
  ['Apache-2.0', 'licensed under the apache', 70, 85, 'limitations under the license'],
  ['MPL-2.0', 'mozilla public license version', 2410, 2425, 'license v 2 0'],
];

// What may stand around a text: a title such as "The MIT License (MIT)", and Apache's last line.
const TITLE = String.raw`^(?:\w+ ){0,4}?(?:licen[cs]e (?:\w+ ){0,2}?)??`;
const END = '(?: end of terms and conditions)?$';

/** The SPDX id of a file that holds one well-known licence and nothing else. */
export function licenseOfText(text: string): string | undefined {
  const terms = text.replace(
    /^[ \t#*>]{0,20}(?:copyright (?:\(c\)|©|\d|[[{<])|©|\(c\) \d).*/gim,
    '',
  );
  const words = (terms.toLowerCase().match(/[a-z\d]+/g) ?? []).join(' ');
  const whole = words.replace(/^(.{0,60}?)all rights reserved /, '$1');
  return TEXTS.find(([id, first, least, most, last]) => {
    if (id.startsWith('BSD') && whole.includes('endorse') !== (id === 'BSD-3-Clause')) return false;
    return new RegExp(`${TITLE}${first}(?: \\w+){${least},${most}} ${last}${END}`).test(whole);
  })?.[0];
}

/** The licence in a folder's one licence file, or with none there, in the repository's. */
export async function readLicense(snapshot: Snapshot, folder = ''): Promise<string | undefined> {
  const listed = await snapshot.list(folder);
  const [only, ...others] = (listed.kind === 'found' ? listed.value : []).filter(({ name }) =>
    /^(?:licen[cs]e|copying)(?:$|[._-])/i.test(name),
  );
  if (!only) return folder === '' ? undefined : readLicense(snapshot);
  // Several may be a choice, or cover different files.
  if (others.length > 0) return undefined;
  const file = await snapshot.file(posix.join(folder, only.name));
  if (file.kind !== 'found' || file.value.size > LONGEST_FILE) return undefined;
  return licenseOfText(decodeText(await file.value.bytes()));
}
