import type { ServedRelease } from '../ecosystems/index.js';
import { parseInterface, type Module } from '../registry/interface.js';
import { contentIdsOf, currentContents } from '../registry/lookup.js';
import type { Package, Release } from '../registry/schema.js';
import { searchRow } from '../registry/search.js';
import type { Catalogue } from './catalogue/catalogue.js';
import { createResolver, dependencyGraph } from './catalogue/dependencies.js';
import { layOutGraph } from './catalogue/graph-layout.js';
import { installLines, type InstallLines } from './catalogue/install-lines.js';
import { referenceOf, type Reference } from './catalogue/reference.js';
import { summaryOf, type CatalogueRow } from './catalogue/summary.js';
import { shapeOf } from './components/dependency-graph.js';
import { versionBadge } from './files/badge.js';
import { accentShades } from './output/accent.js';
import type { BuildCache } from './output/cache.js';
import type { ContentFiles } from './output/content.js';
import { missingPage, overviewPages } from './pages/package/overview.js';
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
  badge: string;
  searchEntry: string | null;
}

/** The slow parts (READMEs, graphs, comparing releases) are cached for the next build. */
export function createPackageRenderer({ catalogue, content, cache, texts }: BuildContext) {
  const resolve = createResolver(catalogue);
  const badgeColour = accentShades(catalogue.config.accentColor)['accent-light'];
  const problemsAt = problemPaths(catalogue);

  async function drawing(pkg: Package) {
    const graph = dependencyGraph(pkg, currentContents(pkg)?.dependencies ?? [], resolve);
    if (graph.edges.length === 0) return null;
    const shape = shapeOf(graph);
    return { graph, layout: await cache.remember(['graph', shape], () => layOutGraph(shape)) };
  }

  function modulesOf(pkg: Package): Module[] {
    const contents = pkg.status === 'missing' ? undefined : currentContents(pkg);
    const documented = contents && content.has(pkg.api) && parseInterface(content.text(pkg.api));
    const read = (documented ? documented.modules : content.modules(contents)) ?? [];
    if (read.length > 0) return read;
    return (contents?.modules ?? []).map((name) => ({ name, path: '', exports: [], imports: [] }));
  }

  /** The output that depends on no other package. */
  function ownParts(
    pkg: Package,
    install: InstallLines | null,
    modules: Module[],
    reference: Reference,
  ) {
    const present = [...contentIdsOf(pkg), ...pkg.versions.map(({ notes }) => notes?.id)].map(
      (id) => content.has(id),
    );
    return cache.remember(['package', pkg, present, install, badgeColour], async () => {
      const notes = await Promise.all(pkg.versions.map((release) => texts.notes(pkg, release)));
      const read = pkg.versions.map((one) =>
        pkg.status === 'missing' ? null : content.modules(one),
      );
      return {
        pages: [
          ...versionsPages({ pkg, install, modules: read, notes }),
          ...referencePages({ pkg, install, modules, reference }),
        ],
        badge: versionBadge(pkg, badgeColour),
      };
    });
  }

  return async (pkg: Package): Promise<RenderedPackage> => {
    const modules = modulesOf(pkg);
    const reference = referenceOf(modules);
    const install = installLines(catalogue, pkg, modules);
    const [readme, { pages, badge }] = await Promise.all([
      texts.readme(pkg),
      ownParts(pkg, install, modules, reference),
    ]);
    if (pkg.status === 'missing')
      return { badge, pages: [missingPage(pkg), ...pages], searchEntry: null };
    const overview = overviewPages({
      ...{ catalogue, pkg, resolve, readme, modules, reference, install },
      drawing: await drawing(pkg),
      problemsAt: problemsAt.get(pkg.name),
    });
    const row: CatalogueRow = {
      ...searchRow(pkg, modules),
      ...summaryOf(catalogue, pkg),
      pageStarts: reference.pageStarts.length > 0 ? reference.pageStarts : undefined,
    };
    return { badge, pages: [...overview, ...pages], searchEntry: JSON.stringify(row) };
  };
}
