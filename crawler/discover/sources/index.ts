import type { SourceKind } from '../../../registry/source-notation.js';
import type { Source } from '../context.js';

/** A kind is loaded when it is used, so that no crawl pays for the libraries of the others. */
export const sources: Record<SourceKind, () => Promise<Source>> = {
  'github-org': async () => (await import('./github-org.js')).githubOrg,
  dir: async () => (await import('./dir.js')).dir,
  git: async () => (await import('./git.js')).git,
  archive: async () => (await import('./archive.js')).archive,
  externals: async () => (await import('./externals.js')).externals,
  pkglist: async () => (await import('./pkglist.js')).pkglist,
  index: async () => (await import('./other-index.js')).otherIndex,
};
