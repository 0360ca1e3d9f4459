import { readConfig, type Config } from '../registry/config.js';
import { dataPaths } from '../registry/data-folder.js';
import { TagshelfError, UsageError } from '../registry/errors.js';
import { readIfPresent } from '../registry/files.js';
import { parseIndex } from '../registry/index-file.js';
import { indexJsonSchema } from '../registry/schema.js';
import { readStatus } from '../registry/status.js';
import { count } from '../registry/text.js';
import { webUrl, withoutCredentials } from '../registry/urls.js';
import { catalogueOf, type Catalogue } from './catalogue/catalogue.js';
import { sitemaps } from './files/sitemap.js';
import { publishOperatorSite, readOperatorSite } from './operator/operator-site.js';
import { operatorNavigation, operatorPages } from './operator/pages.js';
import { writeAssets } from './output/assets.js';
import { openCache } from './output/cache.js';
import { openContent, publishContent, warningsOfSize } from './output/content.js';
import { startEleventy, type EleventyWriter } from './output/eleventy.js';
import { publishMirror } from './output/mirror.js';
import { openPreviousBuild, type PreviousBuild } from './previous-build.js';
import { replaceSite, type SiteDraft } from './output/site-folder.js';
import { createLayout } from './pages/layout.js';
import { createReadmePool, type ReadmePool } from './readme/pool.js';
import { createTextRenderer } from './render-texts.js';
import { sitePages, writeAllPages } from './site-pages.js';
import { unappliedSettings } from './unapplied-settings.js';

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
  return parseIndex(bytes.toString(), path);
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

async function fillSite(
  draft: SiteDraft,
  eleventy: EleventyWriter,
  pool: ReadmePool,
  options: BuildOptions,
  config: Config,
): Promise<[BuildResult, PreviousBuild]> {
  const { data, url, signal, onProgress } = options;
  const warnings: string[] = [];
  const warn = (warning: string) => void warnings.push(warning);
  if (!url)
    warn(
      "The feed, the sitemap and the 404 page's links are left out: set url in registry.yml, or pass --url.",
    );
  const index = await publishIndex(data, draft);
  unappliedSettings(config, index).forEach(warn);
  const operator = await readOperatorSite(data, index, signal);
  const catalogue = catalogueOf(index, config, await readStatus(data, index), url);
  const assets = await writeAssets(draft, data, catalogue, operator.css);
  const [content, cache] = [openContent(data), openCache(data)];
  const lost = catalogue.listed.filter(({ readme }) => readme !== null && !content.has(readme));
  if (lost.length > 0)
    warn(
      `${dataPaths(data).content} lacks ${count(lost.length, 'README')}. The next crawl restores what is lost there.`,
    );
  const served = await publishMirror(draft, data, index.packages, { content, warn });
  const texts = createTextRenderer(content, cache, pool, warn);

  const layout = createLayout(catalogue, assets, operatorNavigation(operator.outputs));
  const previous = openPreviousBuild(draft, cache, layout);
  const context = { catalogue, content, cache, texts, served };

  let done = 0;
  const pages = sitePages(draft, previous, context, assets, () => {
    onProgress?.({ done: ++done, total: index.packages.length });
    signal?.throwIfAborted();
  });
  const written = await writeAllPages(eleventy, layout.render, pages);
  const ownPages = operatorPages(operator.outputs);
  writeDataFiles(draft, catalogue, [
    ...written.listed,
    ...ownPages.map(({ path }) => encodeURI(path)),
  ]);
  publishOperatorSite(draft, operator, ownPages, layout.render);
  const leftOut = publishContent(draft, content, catalogue.listed);
  if (leftOut > 0)
    warn(
      `To keep the site small enough to host, it leaves out ${count(leftOut, 'content file')} of earlier releases.`,
    );
  await eleventy.finished();
  signal?.throwIfAborted();
  cache.prune();
  warningsOfSize(draft).forEach(warn);
  const result = {
    packages: catalogue.listed.length,
    pages: written.pages + ownPages.length,
    bytes: draft.bytes,
    warnings,
  };
  return [result, previous];
}

export async function buildSite(options: BuildOptions): Promise<BuildResult> {
  const config = await readConfig(options.data);
  const url = siteUrl(options.url || config.url);
  const [result, previous] = await replaceSite(options.out, (draft) => {
    const [eleventy, pool] = [startEleventy(draft), createReadmePool()];
    return fillSite(draft, eleventy, pool, { ...options, url }, config).finally(() =>
      Promise.all([eleventy.close(), pool.close()]),
    );
  });
  previous.finish();
  return result;
}
