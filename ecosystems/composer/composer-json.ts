import type { ManifestFormat } from '../contract.js';
import { readJson } from '../shared/json.js';
import {
  constrained,
  deprecationIn,
  eitherLicense,
  forDevelopment,
  withPlatform,
} from '../shared/manifest.js';
import { composerRange } from './ranges.js';

const PLATFORM = /^(?:php|hhvm|composer|(?:php|ext|lib|composer)-[^/]+)$/i;

export const composerJson: ManifestFormat = {
  file: 'composer.json',
  declaresName: true,
  read(text) {
    const json = readJson(text);
    const section = (key: string) => {
      const entries = json.inner(key);
      return entries.keys.map((name) => constrained(name, entries.constraint(name), composerRange));
    };
    const requirements = [...section('require'), ...section('require-dev').map(forDevelopment)];
    return {
      name: json.text('name'),
      version: json.text('version'),
      versionLine: () => json.line('version'),
      description: json.text('description'),
      license: eitherLicense(json.texts('license')),
      keywords: json.words('keywords'),
      authors: json.texts('authors'),
      homepage: json.text('homepage'),
      // `abandoned` names the package that replaces it.
      deprecated: deprecationIn(json.get('abandoned'))?.replace(/^\S+$/, 'Use $& instead.'),
      dependencies: withPlatform(requirements, PLATFORM),
    };
  },
};
