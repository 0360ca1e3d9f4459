import { existsSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createClient } from '../../dist/client/index.js';
import { digestOf, filesIn } from '../../dist/client/store/package-files.js';
import { linkPackages } from '../../dist/crawler/reconcile/links/link-packages.js';
import { tempFolder, writeFiles } from '../support/folders.js';
import { Repository } from '../support/repository.js';

/** The files of a release that needs `{ name: range }`. */
export const needing = (dependencies = {}, more = {}) => ({
  'package.json': JSON.stringify({ dependencies, ...more }),
});

export const treeOf = (repository, commit) =>
  /^tree (\w+)/.exec(repository.objects.get(commit).bytes.toString())[1];

function cache(place, tree, contents) {
  const digest = digestOf(filesIn(writeFiles(join(place, 'files'), contents)));
  writeFiles(place, { record: JSON.stringify({ tree, digest, submodules: [] }) });
}

/**
 * Real repositories and their index, from `{ name: { version: { needs, files, ...fields } } }`.
 * The index is written by hand, so that a test can make it say what no crawl would.
 * `isCached` puts each release in the cache, which spares git where fetching is not the subject.
 */
export function world(t, releases = {}, { isCached = false } = {}) {
  const root = tempFolder(t);
  const repositories = {};
  const packages = {};
  const urlOf = (name) => pathToFileURL(join(root, 'repos', name)).href;
  const indexText = () => {
    const linked = linkPackages(Object.values(packages)).packages;
    const updatedAt = '2026-01-01T00:00:00Z';
    return JSON.stringify({ formatVersion: 1, updatedAt, packages: linked, problems: [] });
  };
  const publish = () => {
    for (const [name, git] of Object.entries(repositories)) git.writeTo(join(root, 'repos', name));
    writeFiles(root, { 'index.json': indexText() });
  };

  function release(name, version, { needs = {}, files, ...fields } = {}) {
    const git = (repositories[name] ??= new Repository());
    const contents = files ?? { name, version };
    const commit = git.release(`v${version}`, contents);
    if (isCached) cache(join(root, 'cache/packages', commit), treeOf(git, commit), contents);
    const dependencies = Object.entries(needs).map(([other, need]) => {
      const given = typeof need === 'string' ? { range: need } : need;
      return { name: other, range: '*', declared: '', package: null, ...given };
    });
    const pkg = (packages[name] ??= {
      ...{ name, status: 'active', source: 'test', repository: { url: urlOf(name), id: null } },
      ...{ description: null, license: null, homepage: null, readme: null },
      ...{ keywords: [], authors: [], formerNames: [], versions: [] },
    });
    pkg.latest = version;
    pkg.versions.unshift({
      ...{ version, tag: `v${version}`, commit, tree: treeOf(git, commit), date: null },
      ...{ archive: null, manifest: null, dependencies, modules: [], ...fields },
    });
  }

  function project(name = 'app', options = {}) {
    const folder = join(root, name);
    mkdirSync(folder, { recursive: true });
    const warnings = [];
    const clientWith = (more) =>
      createClient({
        ...{ project: folder, cache: join(root, 'cache'), apiUrl: 'unset-in-tests' },
        sources: [`index:${join(root, 'index.json')}`],
        onProgress: ({ kind, message }) => kind === 'warning' && warnings.push(message),
        ...options,
        ...more,
      });
    const client = clientWith();
    const read = (path) => readFileSync(join(folder, path), 'utf8');
    return {
      ...client,
      ...{ folder, warnings, read, clientWith },
      write: (files) => writeFiles(folder, files),
      has: (path) => existsSync(join(folder, path)),
      versions: async () =>
        Object.fromEntries((await client.list()).map(({ name, label }) => [name, label])),
      /** Every path in the project, with each file's text. */
      state: () =>
        readdirSync(folder, { recursive: true })
          .sort()
          .map((path) => [path, statSync(join(folder, path)).isFile() && read(path)]),
      /** Another machine's checkout of this project. */
      clone(to, more) {
        const copy = project(to, { ...options, cache: join(root, `${to}-cache`), ...more });
        copy.write({
          'tagshelf.json': read('tagshelf.json'),
          'tagshelf.lock': read('tagshelf.lock'),
        });
        return copy;
      },
    };
  }

  for (const [name, versions] of Object.entries(releases)) {
    for (const [version, details] of Object.entries(versions)) release(name, version, details);
  }
  publish();
  return { root, repositories, packages, urlOf, release, publish, indexText, project };
}

export const cachedWorld = (t, releases) => world(t, releases, { isCached: true });
