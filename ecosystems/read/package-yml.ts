import { TextError } from '../../registry/errors.js';
import { nearest } from '../../registry/names.js';
import { parseYaml } from '../../registry/yaml.js';
import type { ManifestFormat } from '../contract.js';
import {
  constrained,
  deprecationIn,
  eitherLicense,
  forDevelopment,
  type Manifest,
  type Requirement,
} from '../shared/manifest.js';
import { isMapping, Mapping } from '../shared/mapping.js';
import { exactRef } from '../shared/ranges/bounds.js';
import { userRange } from '../shared/ranges/semver.js';

/** Each field, with the other names that people give it. */
const KEYS = {
  name: /^name$/,
  version: /^version$/,
  description: /^(description|desc)$/,
  license: /^licen[cs]es?$/,
  keywords: /^keywords?$/,
  authors: /^authors?$/,
  homepage: /^homepage$/,
  deprecated: /^(deprecated|deprecation|abandoned)$/,
  dependencies: /^(dependenc(y|ies)|depends(on)?|deps|requires)$/,
  devDependencies: /^(dev|development|test)(dependenc(y|ies)|depends|deps|requires)$/,
  optionalDependencies: /^optional(dependencies|depends|deps)$/,
};
type Field = keyof typeof KEYS;

const DETAILS = /^(?:name|version|url|git|dev|optional|ref|tag|branch|rev|commit)$/;
// Haskell's hpack has a package.yaml too, with most of the same keys.
const HPACK_KEYS = /^(?:library|executables?|ghc-options|default-extensions|extra-source-files)$/;
// Ruby's Packwerk has a package.yml whose dependencies are folders.
const PACKWERK_KEYS = /^enforce_(?:dependencies|privacy)$/;

const isYes = (text = '') => /^(?:true|yes)$/i.test(text);

function wanted(name: string, written: string): Requirement {
  const text = written.replace(/^[“”‘’„](.*)[“”‘’]$/, '$1');
  if (!/^https?:\/\//.test(text)) return constrained(name, text, userRange);
  const [url, ref] = text.split('#');
  return { ...constrained(name, ref, exactRef), url, ref };
}

function entry(entries: Mapping, name: string): Requirement {
  // In `{moon:^1.2}` and `moon ^1.2:`, YAML takes it all for the key.
  if (entries.get(name) === null) return listed(name);
  if (!isMapping(entries.get(name))) return wanted(name, entries.constraint(name));
  const details = entries.inner(name);
  const version = details.constraint('version');
  const ref = ['ref', 'tag', 'branch', 'rev', 'commit']
    .map((key) => details.text(key))
    .find(Boolean);
  // A key that is not understood may be meant as a constraint, so it never passes for "any".
  const unknown = details.keys.find((key) => !DETAILS.test(key));
  const unversioned = ref
    ? constrained(name, ref, exactRef)
    : constrained(name, unknown && `${unknown}: …`, () => null);
  return {
    ...(version ? wanted(name, version) : unversioned),
    url: details.text('url') ?? details.text('git'),
    ref,
    dev: isYes(details.text('dev')),
    optional: isYes(details.text('optional')),
  };
}

/** `moon`, `moon ^1.2`, `moon@^1.2`, `moon:^1.2` or `moon (^1.2)`. */
function listed(line: string): Requirement {
  const name = /^@?(?:[^\s@<>=^~:!]|:(?=[a-uw-z]))*/i.exec(line)?.[0] ?? '';
  const rest = line
    .slice(name.length)
    .trim()
    .replace(/^[@:]\s*/, '');
  return wanted(name, rest.replace(/^\((.*)\)$/, '$1'));
}

function section(yaml: Mapping, key: string): Requirement[] {
  const entriesOf = (entries: Mapping) => entries.keys.map((name) => entry(entries, name));
  const value = yaml.get(key);
  if (typeof value === 'string') {
    // Lines without dashes arrive joined by spaces.
    const lines = value.trim().split(/(?<![\s,])[\s,]+(?=[a-z@])(?!v\d|latest\b|https?:)/i);
    return /^none$/i.test(value) ? [] : lines.map(listed);
  }
  if (!Array.isArray(value)) return entriesOf(yaml.inner(key));
  return value.flatMap((item: unknown, at) => {
    if (typeof item === 'string') return listed(item);
    const details = yaml.item(key, at, item);
    const name = details.text('name');
    if (name === undefined) return entriesOf(details);
    return entry(new Mapping({ [name]: item }, () => details.line()), name);
  });
}

/** Case, dashes and one typo do not matter. Other keys are for the community's own tools. */
function fieldOf(key: string): Field | undefined {
  const word = key.toLowerCase().replace(/[-_ ]/g, '');
  const fields = Object.keys(KEYS) as Field[];
  const described = ['description', 'license', 'keywords', 'authors', 'homepage', 'deprecated'];
  const meant = word.length < 20 && nearest(word, described, word.length > 6 ? 2 : 1);
  return fields.find((field) => KEYS[field].test(word) || field === meant);
}

/** These mistakes would lose what an install needs. */
function refuseLostDependencies(yaml: Mapping): void {
  const fields = yaml.keys.map(fieldOf);
  for (const [at, key] of yaml.keys.entries()) {
    if (fields[at]) continue;
    if (key.length < 20 && !fields.includes('dependencies') && nearest(key, ['dependencies'], 2))
      throw new TextError(`"${key}" should be "dependencies"`, yaml.line(key));
    const above = yaml.keys[at - 1] ?? '';
    const isUnderEmptyList =
      /dependencies$/i.test(fields[at - 1] ?? '') && yaml.get(above) === null;
    if (isUnderEmptyList && /^[\^~<>=*\d]/.test(yaml.text(key) ?? ''))
      throw new TextError(`indent "${key}" to put it under "${above}"`, yaml.line(key));
  }
}

/** Keys may be for other tools, so none of this is an error. */
function ignoredKeys(yaml: Mapping, isRead: (key: string, field: Field) => boolean): string[] {
  return yaml.keys.flatMap((key) => {
    const field = fieldOf(key);
    const line = `${yaml.line(key) ?? 1}: "${key}"`;
    if (!field) return `${line} is not read. The keys are ${Object.keys(KEYS).join(', ')}.`;
    if (/dependencies$/i.test(field) || yaml.get(key) === null) return [];
    if (!isRead(key, field))
      return `${line} is not read, since another key says the same. Keep one.`;
    const isList = ['license', 'keywords', 'authors'].includes(field);
    const items = [yaml.get(key)].flat().filter((item) => item !== null);
    const isText = isList ? yaml.texts(key).length === items.length : yaml.text(key) !== undefined;
    return isText
      ? []
      : `${line} must be ${isList ? 'a list of texts' : 'text'}. Put the text in quotes.`;
  });
}

/** Such a dependency is kept, but holds its package to no version. */
function unreadRanges(yaml: Mapping): string[] {
  return yaml.keys
    .filter((key) => /dependencies$/i.test(fieldOf(key) ?? ''))
    .flatMap((key) =>
      section(yaml, key)
        .filter(({ range, ref }) => range === null && ref === undefined)
        .map(
          ({ name, declared }) =>
            `${yaml.line(key, name) ?? 1}: "${declared}" is no range, so any version of ${name} will do. Write one such as ^1.2 or ">=1 <2".`,
        ),
    );
}

function read(text: string, otherToolsKeys: RegExp): Manifest | null {
  const document = parseYaml(text);
  const yaml = new Mapping(document.value, (path) => document.lineOf(path));
  const { keys } = yaml;
  if (keys.some((key) => otherToolsKeys.test(key))) return null;
  refuseLostDependencies(yaml);
  if (keys.length > 0 && !keys.some(fieldOf)) return null;
  const keysOf = (field: Field) => keys.filter((key) => fieldOf(key) === field);
  const keyOf = (field: Field) => (keys.includes(field) ? field : (keysOf(field)[0] ?? field));
  const needs = (field: Field) => keysOf(field).flatMap((key) => section(yaml, key));
  return {
    name: yaml.text(keyOf('name')),
    version: yaml.text(keyOf('version')),
    versionLine: () => yaml.line(keyOf('version')),
    description: yaml.text(keyOf('description')),
    license: eitherLicense(yaml.texts(...keysOf('license'))),
    keywords: yaml.words(keyOf('keywords')),
    authors: yaml.texts(...keysOf('authors')),
    homepage: yaml.text(keyOf('homepage')),
    deprecated: deprecationIn(yaml.get(keyOf('deprecated'))),
    ignored: [
      ...ignoredKeys(
        yaml,
        (key, field) => key === keyOf(field) || field === 'license' || field === 'authors',
      ),
      ...unreadRanges(yaml),
    ],
    dependencies: [
      ...needs('dependencies'),
      ...needs('optionalDependencies').map((one) => ({ ...one, optional: true })),
      ...needs('devDependencies').map(forDevelopment),
    ],
  };
}

export const packageYml: ManifestFormat = {
  file: 'package.yml',
  declaresName: false,
  read: (text) => read(text, PACKWERK_KEYS),
};

export const packageYaml: ManifestFormat = {
  ...packageYml,
  file: 'package.yaml',
  read: (text) => read(text, HPACK_KEYS),
};
