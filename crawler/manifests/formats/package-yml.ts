import { TextError } from '../../../registry/errors.js';
import { nearest } from '../../../registry/names.js';
import { parseYaml } from '../../../registry/yaml.js';
import { exactRef } from '../constraints/bounds.js';
import { userRange } from '../constraints/npm.js';
import {
  constrained,
  eitherLicense,
  forDevelopment,
  type ManifestFormat,
  type Requirement,
} from '../format.js';
import { isMapping, Mapping } from '../mapping.js';

const KEYS =
  /^(?:name|version|description|licen[cs]e|keywords|authors?|homepage|(?:dev)?dependencies)$/i;
// Haskell's hpack has the same file name and most of the same keys.
const HPACK_KEYS = /^(?:library|executables?|ghc-options|default-extensions|extra-source-files)$/;

function entry(entries: Mapping, name: string): Requirement {
  if (!isMapping(entries.get(name))) return constrained(name, entries.constraint(name), userRange);
  const details = entries.inner(name);
  const [version, ref] = [details.constraint('version'), details.text('ref')];
  return {
    ...(version ? constrained(name, version, userRange) : constrained(name, ref, exactRef)),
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

/** Other keys are for the community's own tools, but this slip would lose what an install needs. */
function refuseMisspeltDependencies(yaml: Mapping): void {
  if (yaml.keys.includes('dependencies')) return;
  const slip = yaml.keys.find((key) => key.length < 20 && nearest(key, ['dependencies'], 2));
  if (slip) throw new TextError(`"${slip}" should be "dependencies"`, yaml.line(slip));
}

export const packageYml: ManifestFormat = {
  file: 'package.yml',
  declaresName: false,
  modules: 'scheme',
  read(text) {
    const document = parseYaml(text);
    const yaml = new Mapping(document.value, (path) => document.lineOf(path));
    const { keys } = yaml;
    if (keys.some((key) => HPACK_KEYS.test(key))) return null;
    refuseMisspeltDependencies(yaml);
    if (keys.length > 0 && !keys.some((key) => KEYS.test(key))) return null;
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
        ...section(yaml, 'devDependencies').map(forDevelopment),
      ],
    };
  },
};

export const packageYaml: ManifestFormat = { ...packageYml, file: 'package.yaml' };
