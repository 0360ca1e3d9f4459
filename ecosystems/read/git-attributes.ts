// What git makes of a commit's files on their way out: gitattributes(5).
import { posix } from 'node:path';
import { gitObjectId } from '../../registry/object-id.js';
import type { ReleaseFile, Snapshot } from '../../registry/snapshot.js';

/** True if set, false if unset, undefined if unspecified. */
type Attributes = Record<string, string | boolean | undefined>;

interface Rule {
  matches(path: string, isFolder: boolean): boolean;
  attributes: Attributes;
}

const FILE_NAME = '.gitattributes';
const GLOB = { dot: true, nobrace: true, noextglob: true, nonegate: true, strictSlashes: true };

async function matcherOf(pattern: string, folder: string): Promise<Rule['matches']> {
  const { default: picomatch } = await import('picomatch');
  const glob = pattern.replace(/\/$/, '').replace(/(?<!\\)[()|"]/g, '\\$&');
  const isMatch = picomatch(glob.replace(/^\//, '') || '/', { ...GLOB, posix: true });
  return (path, isFolder) =>
    path.startsWith(folder) &&
    (isFolder || !pattern.endsWith('/')) &&
    isMatch(glob.includes('/') ? path.slice(folder.length) : posix.basename(path));
}

/** `sources` are the files' texts by folder, each of which ends in a slash but for the root. */
async function parseRules(sources: [folder: string, text: string][]): Promise<Rule[]> {
  const macros = new Map<string, Attributes>([['binary', { text: false }]]);
  const rules: Rule[] = [];
  for (const [folder, text] of sources.toSorted(([a], [b]) => a.length - b.length)) {
    for (const line of text.replace(/^\uFEFF/, '').split('\n')) {
      const [, quoted, bare, rest = ''] = /^\s*(?:"([^"]+)"|([^\s#!]\S*))(.*)/s.exec(line) ?? [];
      const pattern = quoted ?? bare;
      if (pattern === undefined) continue;
      const attributes: Attributes = {};
      for (const [, sign, name = '', value] of rest.matchAll(/([-!]?)([\w.-]+)(?:=(\S*))?/g)) {
        const state = sign === '!' ? undefined : sign !== '-' && (value ?? true);
        Object.assign(attributes, state === true && macros.get(name), { [name]: state });
      }
      if (!pattern.startsWith('[attr]'))
        rules.push({ matches: await matcherOf(pattern, folder), attributes });
      else if (folder === '') macros.set(pattern.slice('[attr]'.length), attributes);
    }
  }
  return rules;
}

/** Git's guess for `text=auto`, which also leaves alone a file that has any CR. */
function isPlainText(text: string): boolean {
  // eslint-disable-next-line no-control-regex -- they are what is counted
  const controls = text.replace(/\x1a$/, '').match(/[\x01-\x07\x0b\x0e-\x1a\x1c-\x1f\x7f]/g);
  const unprintable = controls?.length ?? 0;
  const printable = text.replaceAll('\n', '').length - unprintable;
  return !/[\0\r]/.test(text) && printable >> 7 >= unprintable;
}

function checkedOut(bytes: Uint8Array, attributes: Attributes): Uint8Array {
  const { ident, eol, crlf, text: kind = crlf, 'working-tree-encoding': encoding } = attributes;
  const [, order, mark] = /^utf-?16(le|be)?(-bom)?$/.exec(String(encoding).toLowerCase()) ?? [];
  const isWide = /^utf-?16/i.test(String(encoding)) && bytes.length > 0;
  if (ident !== true && eol !== 'crlf' && !isWide) return bytes;

  let text = Buffer.from(bytes).toString('latin1');
  // An id with a space inside is another system's, and stays.
  if (ident === true)
    text = text.replace(/\$Id(?::[^$\n]?[^$\n ]* ?)?\$/g, () => {
      return `$Id: ${gitObjectId('blob', bytes)} $`;
    });
  if (eol === 'crlf' && kind !== false && (kind !== 'auto' || isPlainText(text)))
    text = text.replace(/(?<!\r)\n/g, '\r\n');
  const converted = Buffer.from(text, 'latin1');
  if (!isWide) return converted;
  const wide = Buffer.from((mark || !order ? '\uFEFF' : '') + converted.toString(), 'utf16le');
  return order === 'be' ? wide.swap16() : wide;
}

/** A release's files after the `.gitattributes` in, under and above its folder. */
export async function applyGitAttributes(
  use: 'export-ignore' | 'checkout',
  files: ReleaseFile[],
  snapshot: Snapshot,
  directory = '',
): Promise<ReleaseFile[]> {
  const prefix = directory && `${directory}/`;
  const sources: [string, string][] = [];
  for (const { index } of `/${prefix}`.slice(0, -1).matchAll(/\//g)) {
    const folder = prefix.slice(0, index);
    const file = await snapshot.file(folder + FILE_NAME);
    if (file.kind === 'found')
      sources.push([folder, Buffer.from(await file.value.bytes()).toString()]);
  }
  for (const { path, mode, bytes } of files) {
    if (posix.basename(path) === FILE_NAME && mode !== 'link')
      sources.push([prefix + path.slice(0, -FILE_NAME.length), Buffer.from(bytes).toString()]);
  }
  const rules = await parseRules(sources);
  if (rules.length === 0) return files;

  const attributesOf = (path: string, isFolder = false): Attributes =>
    rules
      .filter((rule) => rule.matches(prefix + path, isFolder))
      .reduce((all, { attributes }) => ({ ...all, ...attributes }), {});
  if (use === 'checkout') {
    return files.map((file) =>
      file.mode === 'link'
        ? file
        : { ...file, bytes: checkedOut(file.bytes, attributesOf(file.path)) },
    );
  }
  // A root often ignores its members' folders, which says nothing of their own archives.
  const isIgnored = (path: string, isFolder: boolean): boolean =>
    path !== '.' &&
    (attributesOf(path, isFolder)['export-ignore'] === true ||
      isIgnored(posix.dirname(path), true));
  return files.filter(({ path }) => !isIgnored(path, false));
}
