// The Emacs Lisp reference, "Library Headers" and "Simple Packages".
import { placeOf } from '../../registry/text.js';
import type { ManifestFormat } from '../contract.js';
import { constrained, withPlatform, type Manifest } from '../shared/manifest.js';
import { atLeast } from '../shared/ranges/bounds.js';
import {
  DatumError,
  headOf,
  itemsOf,
  pairsOf,
  restOf,
  stringOf,
  textOf,
  textsOf,
  unquoted,
  type Datum,
} from '../shared/sexp/datum.js';
import { constraintOf, expected, nameOf, opensForm, versionAt } from '../shared/sexp/fields.js';
import { readData, readFirst } from '../shared/sexp/read.js';
import { emacsLisp } from './dialect.js';
import { spellEmacsVersion } from './versions.js';

const TITLE = /^;;;+ *(\S+)\.el +-{2,3}(?: +(.*))?$/m;
const SECTION = /^;;;+ *Code:/im;
const GPL =
  /under the terms of the GNU (Lesser |Affero )?General Public License.{0,100}?version (\d(?:\.\d)?)(.{0,50}any later version)?/;

interface Header {
  /** With the lines that continue it. Their semicolons are spaces, so offsets hold. */
  value: string;
  at: number;
}

function headerIn(text: string, name: string): Header | undefined {
  const pattern = String.raw`^(;+[ \t]*(?:${name})[ \t]{0,9}:)(.*(?:\n;+(?:\t| {2})[ \t]*(?![\w-]{1,40}:\s)\S.*){0,200})`;
  const match = new RegExp(pattern, 'im').exec(text);
  const [, label = '', value = ''] = match ?? [];
  if (!match) return undefined;
  const blanked = value.replace(/\n;+/g, (marks) => `\n${' '.repeat(marks.length - 1)}`);
  return { value: blanked, at: match.index + label.length };
}

function requirementsOf(list: Datum | undefined) {
  if (list && list.kind !== 'list' && textOf(list) !== 'nil') {
    throw expected('a list such as ((moon "1.1"))', list);
  }
  const needs = itemsOf(list).map((form) => {
    const minimum = restOf(form)[0];
    if (minimum && minimum.kind !== 'string') throw expected('a version in quotes', minimum);
    return constrained(nameOf(form), constraintOf(minimum), (version) =>
      atLeast(spellEmacsVersion(version) ?? version),
    );
  });
  return withPlatform(needs, /^emacs$/);
}

/** The notice that most packages have in place of an identifier. */
function licenseByNotice(head: string): string | undefined {
  const [, kind = '', version, orLater] = GPL.exec(head.replace(/[\s;]+/g, ' ')) ?? [];
  const number = version?.includes('.') ? version : `${version ?? ''}.0`;
  return version && `${kind.charAt(0)}GPL-${number}-${orLater ? 'or-later' : 'only'}`;
}

function readHeaders(text: string, stem: string): Manifest | null {
  const head = text.slice(0, SECTION.exec(text)?.index);
  const firstLine = (name: string) => headerIn(head, name)?.value.split('\n')[0]?.trim();
  const version = headerIn(head, 'Package-Version') ?? headerIn(head, 'Version');
  const requires = headerIn(head, 'Package-Requires');
  const [title, , summary] = TITLE.exec(head) ?? [];
  const homepage = firstLine('URL|Homepage|X-URL');
  if (!version && !requires && !(title && homepage)) return null;
  const authors = headerIn(head, 'Authors?') ?? headerIn(head, 'Maintainers?');
  const keywords = headerIn(head, 'Keywords')?.value ?? '';
  return {
    name: stem,
    version: version?.value.split('\n')[0]?.trim(),
    versionLine: () => version && placeOf(text, version.at).line,
    description: summary?.replace(/-\*-.*/, ''),
    license:
      firstLine('SPDX-License-Identifier') ??
      licenseByNotice(head) ??
      // `;;; License:` heads a section, and has no value.
      firstLine(String.raw`Licen[cs]e(?=:[ \t]*\S)`),
    keywords: keywords.split(keywords.includes(',') ? /[,\n]/ : /\s/),
    authors: authors?.value.split(/\n|(?<=>),/),
    homepage: homepage?.replace(/^<|>$/g, ''),
    // The padding makes an error's offset the file's.
    dependencies: requirementsOf(
      requires && readFirst(' '.repeat(requires.at) + requires.value, emacsLisp),
    ),
  };
}

/** The `NAME-pkg.el` of a package of several files, which Emacs reads in place of the headers. */
function readDescriptor(text: string): Manifest | null {
  if (!opensForm(text, 'define-package')) return null;
  for (const form of readData(text, emacsLisp)) {
    if (headOf(form) !== 'define-package') continue;
    const [name, version, summary, needs, ...rest] = restOf(form).map(unquoted);
    if (name?.kind !== 'string') throw new DatumError('expected a name in quotes', form.at);
    const options = pairsOf(rest);
    return {
      name: name.text,
      ...versionAt(text, version),
      description: stringOf(summary),
      keywords: textsOf(itemsOf(options.get('keywords'))),
      homepage: stringOf(options.get('url')),
      dependencies: requirementsOf(needs),
    };
  }
  return null;
}

export const libraryHeaders: ManifestFormat = {
  file: '*.el',
  declaresName: true,
  async read(text, stem, files) {
    // Beside libraries that need no manifest, it is only their editor's mode.
    if ((await files.list('')).some(({ name }) => /\.(?:sld|sls)$/.test(name))) return null;
    if (stem.endsWith('-pkg')) return readDescriptor(text);
    const headers = readHeaders(text, stem);
    const descriptor = await files.read(`${stem}-pkg.el`, readDescriptor);
    if (!headers || !descriptor)
      return headers ?? (descriptor && { ...descriptor, version: undefined });
    return { ...headers, dependencies: descriptor.dependencies };
  },
};
