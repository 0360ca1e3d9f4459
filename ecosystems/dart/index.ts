import type { Ecosystem } from '../contract.js';
import { pubspecYaml } from './pubspec-yaml.js';
import { spell } from './versions.js';

export const dart: Ecosystem = {
  id: 'dart',
  title: 'Dart',
  readerVersion: 2,
  manifests: [pubspecYaml],
  versions: { spell },
};
