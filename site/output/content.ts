import * as fs from 'node:fs';
import { join } from 'node:path';
import { contentPath, dataPaths, withLineFeeds } from '../../registry/data-folder.js';
import { codeOf } from '../../registry/errors.js';
import { parseInterface, type Module } from '../../registry/interface.js';
import { currentContents } from '../../registry/lookup.js';
import type { Contents, Package } from '../../registry/schema.js';
import { formatSize } from '../../registry/sizes.js';
import type { SiteDraft } from './site-folder.js';

/** The data folder's content files, any of which may be absent. */
export interface ContentFiles {
  has(id: string | null | undefined): id is string;
  text(id: string): string;
  file(id: string): string;
  /** Null when the interface file is missing. */
  modules(contents: Contents | undefined): Module[] | null;
}

function storedIds(folder: string): Set<string> {
  try {
    const shards = fs
      .readdirSync(folder, { withFileTypes: true })
      .filter((one) => one.isDirectory());
    const files = shards.flatMap(({ name }) =>
      fs.readdirSync(join(folder, name), { withFileTypes: true }),
    );
    return new Set(files.filter((file) => file.isFile()).map(({ name }) => name));
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return new Set();
    throw error;
  }
}

export function openContent(data: string): ContentFiles {
  const ids = storedIds(dataPaths(data).content);
  const content: ContentFiles = {
    has: (id): id is string => typeof id === 'string' && ids.has(id),
    file: (id) => `${data}/${contentPath(id)}`,
    text: (id) => withLineFeeds(fs.readFileSync(content.file(id), 'utf8')),
    modules(contents) {
      const id = contents?.interface;
      if (content.has(id)) return parseInterface(content.text(id))?.modules ?? null;
      return contents?.modules.length === 0 ? [] : null;
    },
  };
  return content;
}

/** GitHub Pages allows 1 GB. The rest is a margin for the disk blocks of many small files. */
const SITE_BYTES = 600_000_000;
/** What a small file takes on a disk, whatever its size. */
const BLOCK = 4096;

const LARGE_SITE_BYTES = 900_000_000;

/** Pages and mirrored archives are never left out, so only the operator can keep a site small. */
export function warningsOfSize({ bytes }: Pick<SiteDraft, 'bytes'>): string[] {
  if (bytes < LARGE_SITE_BYTES) return [];
  return [
    `The site is ${formatSize(bytes)}, and GitHub Pages allows 1 GB. Lower mirrorBudget to stop the mirror growing, "exclude" packages that nobody uses, or split the sources between two registries.`,
  ];
}

/**
 * Publishes every README and current interface, then notes and earlier interfaces while the site has room.
 * Returns the number left out.
 */
export function publishContent(
  draft: SiteDraft,
  content: ContentFiles,
  packages: Package[],
): number {
  const stored = (ids: (string | null | undefined)[]) => ids.filter((id) => content.has(id));
  const current = new Set(
    stored(packages.flatMap((pkg) => [pkg.readme, currentContents(pkg)?.interface])),
  );
  const releases = packages.flatMap((pkg) => pkg.versions);
  const earlier = stored([
    // A missing repository may have been made private.
    ...packages.flatMap(({ status, versions }) =>
      status === 'missing' ? [] : versions.map((one) => one.notes?.id),
    ),
    ...releases.map((one) => one.interface),
  ]);
  let room = SITE_BYTES - draft.bytes;
  let leftOut = 0;
  for (const id of new Set([...current, ...earlier])) {
    if (room <= 0 && !current.has(id)) {
      leftOut++;
      continue;
    }
    const { size } = fs.statSync(content.file(id));
    if (!draft.keep(contentPath(id), size)) draft.write(contentPath(id), content.text(id));
    room -= Math.ceil(size / BLOCK) * BLOCK;
  }
  return leftOut;
}
