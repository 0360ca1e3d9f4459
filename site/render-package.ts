import { toolCommands, type ServedRelease } from '../ecosystems/index.js';
import { parseInterface, type Module } from '../registry/interface.js';
import { contentIdsOf, currentContents } from '../registry/lookup.js';
import type { Package, Release } from '../registry/schema.js';
import { searchRow } from '../registry/search.js';
import { toJson } from '../registry/text.js';
import type { Catalogue } from './catalogue/catalogue.js';
import { createResolver } from './catalogue/dependencies.js';
import { layOutGraph } from './catalogue/graph-layout.js';
import { installLines, type InstallLines } from './catalogue/install-lines.js';
import { packageContext } from './catalogue/package-context.js';
import { referenceOf } from './catalogue/reference.js';
import type { ReferenceStart } from './catalogue/reference-links.js';
import type { CatalogueRow } from './catalogue/summary.js';
import { shapeOf } from './components/dependency-graph.js';
import { versionBadge } from './files/badge.js';
import { accentShades } from './output/accent.js';
import { digest, type BuildCache } from './output/cache.js';
import type { ContentFiles } from './output/content.js';
import { dependentsPages } from './pages/lists.js';
import { missingPage, overviewPages, README_SLOT } from './pages/package/overview.js';
import { referencePages } from './pages/package/reference.js';
import { versionsPages } from './pages/package/versions.js';
import type { Page } from './pages/page.js';
import { problemPaths } from './pages/status.js';
import type { TextRenderer } from './render-texts.js';

export interface BuildContext {
  catalogue: Catalogue;
  content: ContentFiles;
  cache: BuildCache;
  texts: TextRenderer;
  /** The releases that their own tools can install from the site. */
  served: Map<Release, ServedRelease>;
}

export interface RenderedPackage {
  pages: Page[];
  /** Its entry in the index. */
  json: string;
  badge: string;
  searchEntry: string | null;
  pageStarts?: ReferenceStart[];
}

/** A package's pages are cached in two parts: its own, and the one that shows other packages. */
export function createPackageRenderer({ catalogue, content, cache, texts, served }: BuildContext) {
  const commandsFor = toolCommands(catalogue.listed, catalogue.url, served);
  const resolve = createResolver(catalogue);
  const badgeColour = accentShades(catalogue.config.accentColor)['accent-light'];
  const problemsAt = problemPaths(catalogue);

  function modulesOf(pkg: Package): Module[] {
    const contents = pkg.status === 'missing' ? undefined : currentContents(pkg);
    const documented = contents && content.has(pkg.api) && parseInterface(content.text(pkg.api));
    const read = (documented ? documented.modules : content.modules(contents)) ?? [];
    if (read.length > 0) return read;
    return (contents?.modules ?? []).map((name) => ({ name, path: '', exports: [], imports: [] }));
  }

  async function ownParts(pkg: Package, install: InstallLines | null, modules: Module[]) {
    const notes = await Promise.all(pkg.versions.map((release) => texts.notes(pkg, release)));
    const read = pkg.versions.map((one) =>
      pkg.status === 'missing' ? null : content.modules(one),
    );
    const reference = referenceOf(modules);
    return {
      pages: [
        ...versionsPages({ pkg, install, modules: read, notes }),
        ...referencePages({ pkg, install, modules, reference }),
      ],
      badge: versionBadge(pkg, badgeColour),
      pageStarts: reference.pageStarts.length > 0 ? reference.pageStarts : undefined,
    };
  }

  return async (pkg: Package): Promise<RenderedPackage> => {
    const json = JSON.stringify(pkg);
    const modules = modulesOf(pkg);
    const install = installLines(catalogue, pkg, modules, commandsFor);
    const inputs = [digest(json), contentIdsOf(pkg).filter((id) => !content.has(id)), install];
    const [readme, { pages, badge, pageStarts }] = await Promise.all([
      texts.readme(pkg),
      cache.remember(['own', inputs, badgeColour], () => ownParts(pkg, install, modules)),
    ]);
    if (pkg.status === 'missing')
      return { json, badge, pages: [missingPage(pkg), ...pages], searchEntry: null };

    const context = packageContext(catalogue, pkg, resolve, problemsAt.get(pkg.name));
    const shape = context.graph.edges.length > 0 ? shapeOf(context.graph) : null;
    cache.keep(['graph', shape]);
    const overview = await cache.remember(['overview', inputs, context], async () => {
      const layout = shape && (await cache.remember(['graph', shape], () => layOutGraph(shape)));
      const reference = referenceOf(modules);
      return overviewPages({
        pkg,
        context,
        hasReadme: readme !== null,
        modules,
        reference,
        install,
        layout,
      });
    });
    for (const page of overview) page.body = page.body.replace(README_SLOT, () => readme ?? '');
    const row: CatalogueRow = { ...searchRow(pkg, modules), ...context.summary, pageStarts };
    return {
      json,
      badge,
      pages: [...overview, ...pages, ...dependentsPages(catalogue, pkg)],
      searchEntry: toJson(row),
      pageStarts,
    };
  };
}
