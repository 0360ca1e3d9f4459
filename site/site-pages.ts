import { setImmediate } from 'node:timers/promises';
import { repositoryFiles } from '../ecosystems/index.js';
import { sitePaths } from './catalogue/site-paths.js';
import { atomFeed } from './files/feed.js';
import { addAsset, type SiteAssets } from './output/assets.js';
import type { EleventyWriter } from './output/eleventy.js';
import type { PreviousBuild } from './previous-build.js';
import type { SiteDraft } from './output/site-folder.js';
import { homePage } from './pages/home.js';
import {
  browsePages,
  dependentsPages,
  ecosystemPages,
  keywordIndexPages,
  keywordPages,
} from './pages/lists.js';
import { moduleIndexPages } from './pages/modules.js';
import { notFoundPage } from './pages/not-found.js';
import type { Page, PageLocation } from './pages/page.js';
import { statusPages } from './pages/status.js';
import {
  createPackageRenderer,
  type BuildContext,
  type PreparedPackage,
  type RenderedPackage,
} from './render-package.js';

const MAX_AHEAD = 300;

/** One that the previous build left in place has no body. */
type AnyPage = Page | PageLocation;

/**
 * Yields each item with its result. It starts later ones only while the first waits for another
 * thread, so a first build keeps every core busy, and a rebuild holds one package at a time.
 */
async function* inOrder<Item, Result>(items: Item[], work: (item: Item) => Promise<Result>) {
  const started: { item: Item; result: Promise<Result>; isSettled: boolean }[] = [];
  for (const [at, item] of items.entries()) {
    const job = { item, result: work(item), isSettled: false };
    const settle = () => (job.isSettled = true);
    job.result.then(settle, settle);
    started.push(job);
    await setImmediate();
    while (
      started[0] &&
      (started[0].isSettled || started.length >= MAX_AHEAD || at === items.length - 1)
    ) {
      yield [started[0].item, await started[0].result] as const;
      started.shift();
    }
  }
}

/** Writes a package's JSON and badge under each of its names, and gives their paths. */
function writeUnderEachName(draft: SiteDraft, { names, json, badge }: RenderedPackage): string[] {
  return names.flatMap((name) => {
    draft.write(sitePaths.api(name), `${json}\n`);
    draft.write(sitePaths.badge(name), badge);
    return [sitePaths.api(name), sitePaths.badge(name)];
  });
}

/** Yields every page, a few at a time, and writes the files that are made from each package. */
export async function* sitePages(
  draft: SiteDraft,
  previous: PreviousBuild,
  context: BuildContext,
  assets: SiteAssets,
  onPackage: () => void,
) {
  const { catalogue } = context;
  const rows: string[] = [];
  const pageStarts = new Map<string, PreparedPackage['pageStarts']>();
  const prepare = createPackageRenderer(context);
  const packages = inOrder(catalogue.index.packages, async (pkg) => {
    const prepared = prepare(pkg);
    return { prepared, output: previous.keep(prepared.key) ?? (await prepared.render()) };
  });
  for await (const [pkg, { prepared, output }] of packages) {
    const { pages } = output;
    if ('badge' in output) {
      const files = writeUnderEachName(draft, output);
      if (output.isReusable) previous.add(prepared.key, { pages, files });
    }
    if (prepared.searchEntry) rows.push(prepared.searchEntry);
    pageStarts.set(pkg.name, prepared.pageStarts);
    yield pkg.status === 'missing' ? pages : [...pages, ...dependentsPages(catalogue, pkg)];
    onPackage();
  }
  if (catalogue.url)
    draft.write(sitePaths.feed, await atomFeed(catalogue, catalogue.url, context.texts.feedNotes));
  const served = [...context.served.values()];
  for (const [path, text] of repositoryFiles(catalogue.listed, catalogue.url, served))
    draft.write(path, text);
  const data = addAsset(draft, 'search.json', `[${rows.splice(0).join(',\n')}]\n`);
  yield [homePage(catalogue, { worker: assets.worker, data }), notFoundPage(catalogue)];
  for (const pagesOf of [
    browsePages,
    ecosystemPages,
    () => moduleIndexPages(catalogue, pageStarts),
    statusPages,
    keywordIndexPages,
  ])
    yield pagesOf(catalogue);
  for (const [keyword, packages] of catalogue.byKeyword)
    yield keywordPages(catalogue, keyword, packages);
}

/** Returns the number of pages, and the paths of those that belong in the sitemap. */
export async function writeAllPages(
  eleventy: EleventyWriter,
  layout: (page: Page) => string,
  source: AsyncIterable<AnyPage[]>,
) {
  const written = { pages: 0, listed: [] as string[] };
  for await (const pages of source) {
    for (const page of pages) {
      if ('body' in page) await eleventy.add(page.path, layout(page));
      written.pages++;
      if (!page.unlisted) written.listed.push(page.path);
    }
  }
  await eleventy.flush();
  return written;
}
