import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { archivesOf, storedPath } from '../../../dist/registry/mirror.js';
import { startRegistry } from '../../support/registry.js';

export const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** Bytes that do not compress, the same for the same seed. */
export const noise = (size, seed = '') =>
  createHash('shake256', { outputLength: size }).update(seed).digest();

/** The checksum of each archive in a data folder, by its path. */
export function storedIn(data) {
  const folder = join(data, 'mirror');
  const paths = existsSync(folder) ? readdirSync(folder, { recursive: true }) : [];
  const files = paths.filter((path) => path[0] !== '.' && statSync(join(folder, path)).isFile());
  return Object.fromEntries(
    files.map((path) => [`mirror/${path}`, sha256(readFileSync(join(folder, path)))]),
  );
}

/** The same, as an index says that it should be. */
export const namedIn = ({ packages }) =>
  Object.fromEntries(
    packages
      .flatMap(({ versions }) => versions.flatMap(archivesOf))
      .map((archive) => [storedPath(archive), archive.sha256]),
  );

/** `NAME@VERSION` of each release that has its source archive. */
export const mirroredIn = ({ packages }) =>
  packages.flatMap(({ name, versions }) =>
    versions.filter(({ mirror }) => mirror?.source).map(({ version }) => `${name}@${version}`),
  );

/** A registry with the mirror on. `configure` keeps it on, and `cost` crawls and counts. */
export async function startMirror(t, settings = '') {
  const registry = await startRegistry(t);
  const configure = (more) => registry.configure(`mirror: true\n${more}`);
  configure(settings);
  return {
    ...registry,
    configure,
    turnOff: () => registry.configure(''),
    stored: () => storedIn(registry.data),
    mirrored: () => mirroredIn(registry.index()),
    bytesOf: (archive) => readFileSync(join(registry.data, storedPath(archive))),
    async cost(options) {
      const { requests } = registry.github;
      requests.length = 0;
      const { changed, complete } = await registry.crawl(options);
      const count = (matches) => requests.filter(matches).length;
      return {
        changed,
        complete,
        fetches: count(({ isFetch }) => isFetch),
        downloads: count(({ url }) => /\/releases\/(download|assets)\//.test(url)),
        api: count(({ kind }) => kind !== 'git'),
      };
    },
  };
}
