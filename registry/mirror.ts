import type { Release, StoredArchive } from './schema.js';

/** Where an archive is in the data folder. Named by its checksum, it can hold no other bytes. */
export function storedPath({ path, sha256 }: StoredArchive): string {
  return `mirror/${sha256.slice(0, 2)}/${sha256}${path === undefined ? '.tar.gz' : ''}`;
}

/** Where an archive is, from the site's root. */
export function publishedPath(archive: StoredArchive): string {
  return archive.path ?? storedPath(archive);
}

export function archivesOf({ mirror }: Release): StoredArchive[] {
  if (!mirror) return [];
  const { source, native, former = [] } = mirror;
  return [...(source ? [source] : []), ...(native?.archives ?? []), ...former];
}
