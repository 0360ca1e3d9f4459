import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readConfig } from '../registry/config.js';
import { dataPaths } from '../registry/data-folder.js';
import { TagshelfError, UsageError } from '../registry/errors.js';
import { readIfPresent } from '../registry/files.js';
import { parseIndex } from '../registry/index-file.js';
import { indexJsonSchema, type Package, type Release } from '../registry/schema.js';
import { readStatus } from '../registry/status.js';
import { count } from '../registry/text.js';
import { webUrl, withoutCredentials } from '../registry/urls.js';
import { catalogueOf, type Catalogue } from './catalogue/catalogue.js';
import { fileOf, sitePaths } from './catalogue/site-paths.js';
import { atomFeed } from './files/feed.js';
import { sitemaps } from './files/sitemap.js';
import { readOperatorSite, refuseClashes, type OperatorSite } from './operator/operator-site.js';
import { writeAssets } from './output/assets.js';
import { openCache } from './output/cache.js';
import { openContent, publishContent } from './output/content.js';
import { publishMirror } from './output/mirror.js';
import { replaceSite, type SiteDraft } from './output/site-folder.js';
import { createLayout } from './pages/layout.js';
import { operatorNavigation, operatorPages } from './pages/operator.js';
import type { Page } from './pages/page.js';
import { createReadmePool } from './readme/pool.js';
import { createTextRenderer } from './render-texts.js';
import { sitePages, writeAllPages } from './site-pages.js';

export interface BuildOptions {
  /** The data folder, which is all that a build reads. */
  data: string;
  /** A new or empty folder, or one that an earlier build wrote. */
  out: string;
  /** The site's public URL. The default is `url` in `registry.yml`. */
  url?: string;
  /** Stops the build and leaves the previous site as it was. */
  signal?: AbortSignal;
  /** Called after each package. */
  onProgress?: (progress: { done: number; total: number }) => void;
}

export interface BuildResult {
  packages: number;
  pages: number;
  bytes: number;
  /** What was left out or simplified, a sentence each. */
  warnings: string[];
}

function siteUrl(text: string | undefined): string | undefined {
  if (!text) return undefined;
  const url = webUrl(text);
  if (url) return url.replace(/[?#].*/, '').replace(/\/*$/, '/');
  throw new UsageError(
    `"${withoutCredentials(text)}" is not a full URL. Write it as https://acme.example/registry/.`,
  );
}

/** Publishes the same bytes that the pages are made from, even if a crawl is under way. */
async function publishIndex(data: string, draft: SiteDraft) {
  const path = dataPaths(data).index;
  const bytes = await readIfPresent(path);
  if (!bytes)
    throw new TagshelfError(
      `there is no ${path}. Run "tagshelf crawl" first, or name the data folder with --data.`,
    );
  draft.write('index.json', bytes);
  return { bytes, index: parseIndex(bytes.toString(), path) };
}

function writeDataFiles(draft: SiteDraft, catalogue: Catalogue, listedPages: string[]): void {
  const { status, url } = catalogue;
  const { checkedAt, complete, lastCompleteAt } = status;
  draft.write('index.schema.json', indexJsonSchema());
  draft.write('status.json', `${JSON.stringify({ checkedAt, complete, lastCompleteAt })}\n`);

  // Pages that are published from a branch would otherwise lose names that begin with "_".
  draft.write('.nojekyll', '');
  if (!url) return;
  for (const [path, text] of sitemaps(listedPages, url)) draft.write(path, text);
}

function publishOperatorSite(
  draft: SiteDraft,
  site: OperatorSite,
  pages: Page[],
  layout: (page: Page) => string,
): void {
  refuseClashes(site, draft.files);
  for (const file of site.copies) draft.write(file, readFileSync(join(site.folder, file)));
  for (const { file, content, page } of site.outputs) if (!page) draft.write(file, content);
  for (const page of pages) draft.write(fileOf(page.path), layout(page));
}

export async function buildSite(options: BuildOptions): Promise<BuildResult> {
  const { data, out, signal, onProgress } = options;
  const config = await readConfig(data);
  const url = siteUrl(options.url || config.url);
  const warnings: string[] = [];
  const warn = (warning: string) => void warnings.push(warning);
  if (!url)
    warn(
      "The feed, the sitemap and the 404 page's links are left out: set url in registry.yml, or pass --url.",
    );

  return replaceSite(out, async (draft) => {
    const { bytes, index } = await publishIndex(data, draft);
    const operator = await readOperatorSite(data, bytes, signal);
    const catalogue = catalogueOf(index, config, await readStatus(data, index), url);
    const assets = await writeAssets(draft, data, catalogue, operator.css);
    const [content, cache, pool] = [openContent(data), openCache(data), createReadmePool()];
    const lost = catalogue.listed.filter(({ readme }) => readme !== null && !content.has(readme));
    if (lost.length > 0)
      warn(
        `${dataPaths(data).content} lacks ${count(lost.length, 'README')}. The next crawl restores what is lost there.`,
      );
    const served = await publishMirror(draft, data, index.packages, { content, warn });
    const texts = createTextRenderer(content, cache, pool, warn);
    const notesOf = (pkg: Package, release: Release) =>
      release.notes && content.has(release.notes.id)
        ? cache.remember(
            ['notes', pkg.repository, pkg.source, release],
            async () => (await texts.notes(pkg, release))?.html,
          )
        : Promise.resolve(undefined);
    let done = 0;
    const pages = sitePages(draft, { catalogue, content, cache, texts, served }, assets, () => {
      onProgress?.({ done: ++done, total: index.packages.length });
      signal?.throwIfAborted();
    });
    const layout = createLayout(catalogue, assets, operatorNavigation(operator.outputs));
    const write = async () => {
      if (url) draft.write(sitePaths.feed, await atomFeed(catalogue, url, notesOf));
      return writeAllPages(draft, layout, pages);
    };
    const written = await write().finally(() => pool.close());
    const ownPages = operatorPages(operator.outputs);
    writeDataFiles(draft, catalogue, [
      ...written.listed,
      ...ownPages.map(({ path }) => encodeURI(path)),
    ]);
    publishOperatorSite(draft, operator, ownPages, layout);
    const leftOut = publishContent(draft, content, catalogue.listed);
    if (leftOut > 0)
      warn(
        `To keep the site small enough to host, it leaves out ${count(leftOut, 'content file')} of earlier releases.`,
      );
    signal?.throwIfAborted();
    cache.prune();
    return {
      packages: catalogue.listed.length,
      pages: written.pages + ownPages.length,
      bytes: draft.bytes,
      warnings,
    };
  });
}
