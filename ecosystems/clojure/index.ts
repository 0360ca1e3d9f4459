import type { Ecosystem } from '../contract.js';
import { spellMavenVersion } from '../shared/maven-versions.js';
import { depsEdn } from './deps-edn.js';
import { projectClj } from './project-clj.js';

export const clojure: Ecosystem = {
  id: 'clojure',
  title: 'Clojure',
  readerVersion: 2,
  // Where there are both, project.clj is the one that is published.
  manifests: [projectClj, depsEdn],
  modules: async () => (await import('./modules.js')).clojureModules,
  versions: { spell: spellMavenVersion },
  workspaces: { hasGroups: true },
  // `tide` is short for `tide/tide`.
  normalizeName: (name) => (name.includes('/') ? name : `${name}/${name}`),
};
