import { repositoryFiles } from '../ecosystems/index.js';
import type { Package } from '../registry/schema.js';
import { addresses } from './catalogue/addresses.js';
import type { Catalogue } from './catalogue/catalogue.js';
import { paginate } from './catalogue/paginate.js';
import { addAsset, type Assets } from './output/assets.js';
import { writePages } from './output/eleventy.js';
import type { Draft } from './output/site-folder.js';
import { homePage } from './pages/home.js';
import { createLayout } from './pages/layout.js';
import { browsePages, keywordIndexPages, keywordPages } from './pages/lists.js';
import { moduleIndexPages } from './pages/modules.js';
import { notFoundPage } from './pages/not-found.js';
import { redirectPages } from './pages/package/redirects.js';
import type { Page } from './pages/page.js';
import { statusPages } from './pages/status.js';
import { createPackageRenderer, type Workshop } from './render-package.js';

const PACKAGES_A_BATCH = 250;
const CHARACTERS_A_BATCH = 10_000_000;

/** Writes a package's JSON and badge under each of its names, and gives its redirects. */
function writeUnderEachName(
  draft: Draft,
  { byName }: Catalogue,
  pkg: Package,
  badge: string,
): Page[] {
  const formerNames = [...new Set(pkg.formerNames)].filter(
    (name) => name !== pkg.name && byName.get(name) === pkg,
  );

  for (const name of [pkg.name, ...formerNames]) {
    draft.write(addresses.api(name), `${JSON.stringify(pkg)}\n`);
    draft.write(addresses.badge(name), badge);
  }
  return formerNames.flatMap((name) => redirectPages(name, pkg));
}

/** Gives every page, a few at a time, and writes the files that are made from each package. */
export async function* sitePages(
  draft: Draft,
  workshop: Workshop,
  assets: Assets,
  onPackage: () => void,
) {
  const { catalogue } = workshop;
  const begin = createPackageRenderer(workshop);
  const batches = paginate(catalogue.index.packages, () => 0, { most: PACKAGES_A_BATCH });
  const beginBatch = (at: number) => batches[at]?.map((pkg) => ({ pkg, finish: begin(pkg) }));
  const rows: string[] = [];
  // The next batch's READMEs render on other threads while this one's pages are made.
  for (let at = 0, batch = beginBatch(0); batch; at++) {
    const next = beginBatch(at + 1);
    for (const { pkg, finish } of batch) {
      const { pages, badge, searchEntry } = await finish();
      if (searchEntry) rows.push(searchEntry);
      yield [...pages, ...writeUnderEachName(draft, catalogue, pkg, badge)];
      onPackage();
    }
    batch = next;
  }
  for (const [path, text] of repositoryFiles(catalogue.listed)) draft.write(path, text);
  const data = addAsset(draft, 'search.json', `[${rows.splice(0).join(',\n')}]\n`);
  yield [homePage(catalogue, { worker: assets.worker, data }), notFoundPage(catalogue)];
  for (const pagesOf of [browsePages, moduleIndexPages, statusPages, keywordIndexPages])
    yield pagesOf(catalogue);
  for (const [keyword, packages] of catalogue.byKeyword)
    yield keywordPages(catalogue, keyword, packages);
}

/** Gives the number of pages, and the addresses of those that belong in the sitemap. */
export async function writeAllPages(
  draft: Draft,
  catalogue: Catalogue,
  assets: Assets,
  source: AsyncIterable<Page[]>,
) {
  const layout = createLayout(catalogue, assets);
  const written = { pages: 0, listed: [] as string[] };
  const waiting: Page[] = [];
  let load = 0;
  for await (const pages of source) {
    for (const page of pages) {
      if (load > CHARACTERS_A_BATCH) {
        await writePages(draft, waiting.splice(0), layout);
        load = 0;
      }
      waiting.push(page);
      load += page.body.length;
      written.pages++;
      if (!page.unlisted) written.listed.push(page.address);
    }
  }
  await writePages(draft, waiting, layout);
  return written;
}
