import type { Ecosystem, ManifestFormat } from '../contract.js';
import { NOT_READ } from '../shared/manifest.js';

const nimble: ManifestFormat = {
  file: '*.nimble',
  declaresName: true,
  read(text, stem) {
    const field = (key: string) =>
      new RegExp(String.raw`^${key} *= *"([^"\n]*)" *(?:#.*)?$`, 'im').exec(text)?.[1];
    return {
      ...NOT_READ,
      name: stem,
      description: field('description'),
      license: field('license'),
      authors: field('author')?.split(','),
    };
  },
};

export const nim: Ecosystem = {
  id: 'nim',
  title: 'Nim',
  readerVersion: 2,
  manifests: [nimble],
};
