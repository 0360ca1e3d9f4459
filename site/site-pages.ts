import { repositoryFiles } from '../ecosystems/index.js';
import type { Package } from '../registry/schema.js';
import type { Catalogue } from './catalogue/catalogue.js';
import { paginate } from './catalogue/paginate.js';
import { sitePaths } from './catalogue/site-paths.js';
import { addAsset, type SiteAssets } from './output/assets.js';
import { startEleventy } from './output/eleventy.js';
import type { SiteDraft } from './output/site-folder.js';
import { homePage } from './pages/home.js';
import { browsePages, ecosystemPages, keywordIndexPages, keywordPages } from './pages/lists.js';
import { moduleIndexPages } from './pages/modules.js';
import { notFoundPage } from './pages/not-found.js';
import { redirectPages } from './pages/package/redirects.js';
import type { Page } from './pages/page.js';
import { statusPages } from './pages/status.js';
import { createPackageRenderer, type BuildContext } from './render-package.js';

const PACKAGES_PER_BATCH = 250;

/** Writes a package's JSON and badge under each of its names, and returns its redirects. */
function writeUnderEachName(
  draft: SiteDraft,
  { byName }: Catalogue,
  pkg: Package,
  badge: string,
): Page[] {
  const formerNames = [...new Set(pkg.formerNames)].filter(
    (name) => name !== pkg.name && byName.get(name) === pkg,
  );

  for (const name of [pkg.name, ...formerNames]) {
    draft.write(sitePaths.api(name), `${JSON.stringify(pkg)}\n`);
    draft.write(sitePaths.badge(name), badge);
  }
  return formerNames.flatMap((name) => redirectPages(name, pkg));
}

/** Yields every page, a few at a time, and writes the files that are made from each package. */
export async function* sitePages(
  draft: SiteDraft,
  context: BuildContext,
  assets: SiteAssets,
  onPackage: () => void,
) {
  const { catalogue } = context;
  const render = createPackageRenderer(context);
  const batches = paginate(catalogue.index.packages, () => 0, { maxItems: PACKAGES_PER_BATCH });
  const beginBatch = (at: number) =>
    batches[at]?.map((pkg) => {
      const rendered = render(pkg);
      // A stopped build never awaits this, and a rejection must not then go unhandled.
      rendered.catch(() => undefined);
      return { pkg, rendered };
    });
  const rows: string[] = [];
  // The next batch's READMEs render on other threads while this one's pages are made.
  for (let at = 0, batch = beginBatch(0); batch; at++) {
    const next = beginBatch(at + 1);
    for (const { pkg, rendered } of batch) {
      const { pages, badge, searchEntry } = await rendered;
      if (searchEntry) rows.push(searchEntry);
      yield [...pages, ...writeUnderEachName(draft, catalogue, pkg, badge)];
      onPackage();
    }
    batch = next;
  }
  const served = [...context.served.values()];
  for (const [path, text] of repositoryFiles(catalogue.listed, catalogue.url, served))
    draft.write(path, text);
  const data = addAsset(draft, 'search.json', `[${rows.splice(0).join(',\n')}]\n`);
  yield [homePage(catalogue, { worker: assets.worker, data }), notFoundPage(catalogue)];
  for (const pagesOf of [
    browsePages,
    ecosystemPages,
    moduleIndexPages,
    statusPages,
    keywordIndexPages,
  ])
    yield pagesOf(catalogue);
  for (const [keyword, packages] of catalogue.byKeyword)
    yield keywordPages(catalogue, keyword, packages);
}

/** Returns the number of pages, and the paths of those that belong in the sitemap. */
export async function writeAllPages(
  draft: SiteDraft,
  layout: (page: Page) => string,
  source: AsyncIterable<Page[]>,
) {
  const written = { pages: 0, listed: [] as string[] };
  const eleventy = startEleventy(draft);
  try {
    for await (const pages of source) {
      for (const page of pages) {
        await eleventy.add(page.path, layout(page));
        written.pages++;
        if (!page.unlisted) written.listed.push(page.path);
      }
    }
    await eleventy.finish();
  } finally {
    await eleventy.close();
  }
  return written;
}
