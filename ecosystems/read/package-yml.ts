import { TextError } from '../../registry/errors.js';
import { nearest } from '../../registry/names.js';
import { parseYaml } from '../../registry/yaml.js';
import type { ManifestFormat } from '../contract.js';
import {
  constrained,
  eitherLicense,
  forDevelopment,
  type Manifest,
  type Requirement,
} from '../shared/manifest.js';
import { isMapping, Mapping } from '../shared/mapping.js';
import { exactRef } from '../shared/ranges/bounds.js';
import { userRange } from '../shared/ranges/semver.js';

const KEYS =
  /^(?:name|version|description|licen[cs]e|keywords|authors?|homepage|(?:dev[-_]?)?dependencies)$/i;
const DETAILS = /^(?:name|version|url|git|dev|ref|tag|branch|rev|commit)$/;
// Haskell's hpack has a package.yaml too, with most of the same keys.
const HPACK_KEYS = /^(?:library|executables?|ghc-options|default-extensions|extra-source-files)$/;
// Ruby's Packwerk has a package.yml whose dependencies are folders.
const PACKWERK_KEYS = /^enforce_(?:dependencies|privacy)$/;

function entry(entries: Mapping, name: string): Requirement {
  if (!isMapping(entries.get(name))) return constrained(name, entries.constraint(name), userRange);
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
    ...(version ? constrained(name, version, userRange) : unversioned),
    url: details.text('url') ?? details.text('git'),
    ref,
    dev: /^(?:true|yes)$/i.test(details.text('dev') ?? ''),
  };
}

/** `moon`, `moon ^1.2` or `moon@^1.2`. */
function listed(line: string): Requirement {
  const name = /^@?[^\s@<>=^~]*/.exec(line)?.[0] ?? '';
  return constrained(name, line.slice(name.length).trim().replace(/^@/, ''), userRange);
}

function section(yaml: Mapping, key: string): Requirement[] {
  const entriesOf = (entries: Mapping) => entries.keys.map((name) => entry(entries, name));
  const value = yaml.get(key);
  if (typeof value === 'string') return value.split(/,\s*(?=[a-z@])/i).map(listed);
  if (!Array.isArray(value)) return entriesOf(yaml.inner(key));
  return value.flatMap((item: unknown, at) => {
    if (typeof item === 'string') return listed(item);
    const details = yaml.item(key, at, item);
    const name = details.text('name');
    if (name === undefined) return entriesOf(details);
    return entry(new Mapping({ [name]: item }, () => details.line()), name);
  });
}

/** Other keys are for the community's own tools, but this typo would lose what an install needs. */
function refuseMisspeltDependencies(yaml: Mapping): void {
  if (yaml.keys.includes('dependencies')) return;
  const typo = yaml.keys.find((key) => key.length < 20 && nearest(key, ['dependencies'], 2));
  if (typo) throw new TextError(`"${typo}" should be "dependencies"`, yaml.line(typo));
}

function read(text: string, otherToolsKeys: RegExp): Manifest | null {
  const document = parseYaml(text);
  const yaml = new Mapping(document.value, (path) => document.lineOf(path));
  const { keys } = yaml;
  if (keys.some((key) => otherToolsKeys.test(key))) return null;
  refuseMisspeltDependencies(yaml);
  if (keys.length > 0 && !keys.some((key) => KEYS.test(key))) return null;
  const forDevelopers = keys.filter((key) => /^dev[-_]?dependencies$/i.test(key));
  return {
    name: yaml.text('name'),
    version: yaml.text('version'),
    versionLine: () => yaml.line('version'),
    description: yaml.text('description'),
    license: eitherLicense(yaml.texts('license', 'licence')),
    keywords: yaml.words('keywords'),
    authors: yaml.texts('authors', 'author'),
    homepage: yaml.text('homepage'),
    dependencies: [
      ...section(yaml, 'dependencies'),
      ...forDevelopers.flatMap((key) => section(yaml, key)).map(forDevelopment),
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
