import { createHash } from 'node:crypto';
import { join } from 'node:path';
import type { ServedArchive, ServedRelease } from '../../ecosystems/index.js';
import { readIfPresent } from '../../registry/files.js';
import { archivesOf, publishedPath, storedPath } from '../../registry/mirror.js';
import type { Package, Release, StoredArchive } from '../../registry/schema.js';
import { count } from '../../registry/text.js';
import type { ContentFiles } from './content.js';
import type { SiteDraft } from './site-folder.js';

/** Null if the data folder does not have the bytes that the index names. */
async function copyArchive(
  draft: SiteDraft,
  data: string,
  archive: StoredArchive,
): Promise<ServedArchive | null> {
  const bytes = await readIfPresent(join(data, storedPath(archive)));
  if (!bytes) return null;
  const hash = (algorithm: string) => createHash(algorithm).update(bytes).digest('hex');
  if (hash('sha256') !== archive.sha256) return null;
  const path = publishedPath(archive);
  draft.write(path, bytes);
  return { ...archive, path, sha1: hash('sha1'), sha512: hash('sha512') };
}

/**
 * Copies every archive that the index names, whatever the settings are today, since lock files
 * lead to them. Returns the releases that their own tools can install.
 */
export async function publishMirror(
  draft: SiteDraft,
  data: string,
  packages: Package[],
  { content, warn }: { content: ContentFiles; warn: (warning: string) => void },
): Promise<Map<Release, ServedRelease>> {
  const copies = new Map<string, ServedArchive | null>();
  const served = new Map<Release, ServedRelease>();
  const damaged: string[] = [];
  for (const pkg of packages) {
    for (const release of pkg.versions) {
      const copyOf = (archive: StoredArchive) => copies.get(publishedPath(archive));
      for (const archive of archivesOf(release)) {
        if (copyOf(archive) === undefined)
          copies.set(publishedPath(archive), await copyArchive(draft, data, archive));
      }
      const native = release.mirror?.native;
      if (!archivesOf(release).every(copyOf) || (native && !content.has(native.metadata)))
        damaged.push(`${pkg.name}@${release.version}`);
      if (!native?.archives.every(copyOf) || !content.has(native.metadata)) continue;
      served.set(release, {
        pkg,
        release,
        name: native.name,
        version: native.version ?? release.version,
        metadata: JSON.parse(content.text(native.metadata)),
        archives: native.archives.flatMap((archive) => copyOf(archive) ?? []),
      });
    }
  }
  if (damaged.length > 0)
    warn(
      `Mirrored files of ${count(damaged.length, 'release')}, such as ${damaged[0] ?? ''}, are missing or damaged, and are left out. Crawl with --refresh, or restore mirror/ and content/ in ${data} from version control.`,
    );
  return served;
}
