import type { Ecosystem, ManifestFormat } from '../contract.js';
import { NOT_READ } from '../shared/manifest.js';

const packageSwift: ManifestFormat = {
  file: 'Package.swift',
  declaresName: true,
  read(text) {
    if (!text.includes('PackageDescription')) return null;
    return { ...NOT_READ, name: /\bPackage\(\s*name:\s*"([^"\\\n]+)"/.exec(text)?.[1] };
  },
};

export const swift: Ecosystem = {
  id: 'swift',
  title: 'Swift',
  readerVersion: 2,
  manifests: [packageSwift],
  // Swift's own tools fetch a package only from the root of a repository.
  workspaces: { isMember: () => false },
};
