import { contentPath } from '../registry/data-folder.js';
import { messageOf } from '../registry/errors.js';
import { latestRelease } from '../registry/lookup.js';
import type { Package, Release } from '../registry/schema.js';
import { clip } from './catalogue/format.js';
import { repositoryLinks } from './catalogue/hosts.js';
import type { BuildCache } from './output/cache.js';
import type { ContentFiles } from './output/content.js';
import type { ReleaseNotes } from './pages/package/versions.js';
import { asPlainText } from './readme/elements.js';
import type { SourceUrls } from './readme/links.js';
import type { ReadmePool } from './readme/pool.js';

/** Longer notes are cut, and link to their whole text. */
const MAX_NOTES = 12_000;

const sourceUrls = (pkg: Package, commit: string | null | undefined) =>
  (commit ? repositoryLinks(pkg).folders?.(commit) : null) ?? null;

/** Turns what authors wrote into safe HTML. What cannot be rendered is shown as plain text. */
export function createTextRenderer(
  content: ContentFiles,
  cache: BuildCache,
  pool: ReadmePool,
  warn: (warning: string) => void,
) {
  /** All that a package's rendered README depends on; null if it has none. */
  function readmeInputs(pkg: Package) {
    const id = pkg.readme;
    if (pkg.status === 'missing' || !content.has(id)) return null;
    const path = pkg.described?.readmePath ?? 'README.md';
    const folders = sourceUrls(pkg, pkg.described?.commit ?? latestRelease(pkg)?.commit);
    return ['readme', id, path, folders] satisfies [string, string, string, SourceUrls];
  }

  async function readme(pkg: Package): Promise<string | null> {
    const inputs = readmeInputs(pkg);
    if (!inputs) return null;
    const [, id, path, folders] = inputs;
    try {
      return await cache.remember(inputs, async () => {
        const result = await pool.render({ text: content.text(id), path, folders });
        if ('failure' in result) throw new Error(result.failure);
        return result.html;
      });
    } catch (error) {
      warn(`The README of ${pkg.name} is shown as plain text: ${messageOf(error)}.`);
      return asPlainText(content.text(id));
    }
  }

  async function notes(
    pkg: Package,
    { notes: stored, commit }: Release,
  ): Promise<ReleaseNotes | null> {
    if (pkg.status === 'missing' || !stored || !content.has(stored.id)) return null;
    const whole = content.text(stored.id);
    const isCut = whole.length > MAX_NOTES;
    const text = isCut ? clip(whole, MAX_NOTES).replace(/\n.{0,1000}$/, '') : whole;
    const path = stored.path ?? (stored.from === 'tag' ? 'message.txt' : 'release.md');
    const result = await pool.render({
      text,
      path,
      folders: sourceUrls(pkg, commit),
      isNotes: true,
      breaks: stored.from === 'release',
    });
    return {
      html: 'html' in result ? result.html : asPlainText(text),
      length: text.length,
      wholeAt: isCut ? contentPath(stored.id) : undefined,
    };
  }

  /** A package's pages cache their notes with the rest. The feed has no such entry. */
  async function feedNotes(pkg: Package, release: Release): Promise<string | undefined> {
    if (!content.has(release.notes?.id)) return undefined;
    const inputs = ['notes', release.notes, sourceUrls(pkg, release.commit)];
    return (await cache.remember(inputs, () => notes(pkg, release)))?.html;
  }

  return { readmeInputs, readme, notes, feedNotes };
}

export type TextRenderer = ReturnType<typeof createTextRenderer>;
