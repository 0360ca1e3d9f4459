// Small data folders for the catalogue's tests.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { contentPath } from '../../dist/registry/data-folder.js';

export const idOf = (text) => createHash('sha1').update(text).digest('hex');

export const needs = (name, range = '*', fields = {}) => ({
  name,
  range,
  declared: range === '*' ? '' : (range ?? 'odd'),
  package: name,
  ...fields,
});

/** `exports` maps each module to what it exports, and `notes` has a `text` in place of its id. */
export function release(version, { exports, ...fields } = {}) {
  return {
    version,
    tag: `v${version}`,
    commit: idOf(`commit ${version}`),
    tree: idOf(`tree ${version}`),
    date: '2025-03-01T00:00:00Z',
    archive: `https://code.example/archive/${version}.tar.gz`,
    manifest: 'pkgfile',
    dependencies: [],
    modules: Object.keys(exports ?? {}),
    ...(exports && { exports }),
    ...fields,
  };
}

/** `readme` is its text, and `api` its documented modules. */
export function pkg(name, { versions = [release('1.0')], ...fields } = {}) {
  return {
    name,
    status: 'active',
    source: 'github-org::acme',
    description: `About ${name}`,
    license: 'MIT',
    keywords: [],
    authors: [],
    homepage: null,
    repository: { url: `https://github.com/acme/${name}`, id: '1' },
    readme: null,
    formerNames: [],
    latest: versions.find((one) => !one.withdrawn && !one.prerelease)?.version ?? null,
    versions,
    ...fields,
  };
}

/** The files of a data folder, as `{ path: content }`. */
export function dataFiles(packages, { problems = [], config = '', status } = {}) {
  const files = { 'registry.yml': config };
  const store = (text) => {
    files[contentPath(idOf(text))] = text;
    return idOf(text);
  };
  const withInterface = ({ exports, ...rest }) => {
    if (!exports) return rest;
    const modules = Object.entries(exports).map(([name, names]) => ({
      name,
      path: `${name}.sld`,
      exports: names,
      imports: [],
    }));
    return { ...rest, interface: store(JSON.stringify({ modules })) };
  };
  const withNotes = ({ notes, ...rest }) => {
    const { text, ...about } = notes ?? {};
    return notes ? { ...rest, notes: { id: store(text), from: 'release', ...about } } : rest;
  };
  const stored = packages.map((one) => ({
    ...one,
    readme: one.readme && store(one.readme),
    api: one.api && store(JSON.stringify({ modules: one.api })),
    versions: one.versions.map(withNotes).map(withInterface),
  }));
  const index = { formatVersion: 1, updatedAt: '2025-03-02T00:00:00Z', packages: stored, problems };
  if (status) files['.cache/status.json'] = JSON.stringify({ complete: true, ...status });
  return { ...files, 'index.json': JSON.stringify(index) };
}

/** Every file under a folder, as `{ path: text }`. */
export function filesIn(folder) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  const paths = entries.filter((one) => one.isFile()).map((one) => join(one.parentPath, one.name));
  return Object.fromEntries(
    paths.map((path) => [relative(folder, path), readFileSync(path, 'utf8')]),
  );
}

/** What a reader sees of a page's main part. */
export function textOf(html) {
  return html
    .replace(/^[^]*<main[^>]*>|<\/main>[^]*$/g, '')
    .replace(/<[^>]*>/g, ' ')
    .replaceAll('&lt;', '<')
    .replace(/\s+/g, ' ');
}
