import { toolCommands, type ServedRelease } from '../ecosystems/index.js';
import { parseInterface, type Module } from '../registry/interface.js';
import { contentIdsOf, currentContents } from '../registry/lookup.js';
import type { Package, Release } from '../registry/schema.js';
import { searchRow } from '../registry/search.js';
import { toJson } from '../registry/text.js';
import type { Catalogue } from './catalogue/catalogue.js';
import { createResolver } from './catalogue/dependencies.js';
import { layOutGraph } from './catalogue/graph-layout.js';
import { installLines } from './catalogue/install-lines.js';
import { packageContext } from './catalogue/package-context.js';
import { referenceOf } from './catalogue/reference.js';
import type { ReferenceStart } from './catalogue/reference-links.js';
import type { CatalogueRow } from './catalogue/summary.js';
import { shapeOf } from './components/dependency-graph.js';
import { versionBadge } from './files/badge.js';
import { accentShades } from './output/accent.js';
import { digest, type BuildCache } from './output/cache.js';
import type { ContentFiles } from './output/content.js';
import { missingPage, overviewPages, README_SLOT } from './pages/package/overview.js';
import { redirectPages } from './pages/package/redirects.js';
import { referencePages, type ReferenceView } from './pages/package/reference.js';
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
  /** Its name, then the former ones that still lead to it. */
  names: string[];
  /** Its entry in the index. */
  json: string;
  badge: string;
  /** False if its README failed, which the next build must try and warn of again. */
  isReusable: boolean;
}

export interface PreparedPackage {
  /** Stands for all that its pages and files show. */
  key: string;
  searchEntry: string | null;
  pageStarts: ReferenceStart[] | undefined;
  render(): Promise<RenderedPackage>;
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

  async function ownParts(view: ReferenceView) {
    const { pkg, install } = view;
    const notes = await Promise.all(pkg.versions.map((release) => texts.notes(pkg, release)));
    const modules = pkg.versions.map((one) =>
      pkg.status === 'missing' ? null : content.modules(one),
    );
    return {
      pages: [...versionsPages({ pkg, install, modules, notes }), ...referencePages(view)],
      badge: versionBadge(pkg, badgeColour),
    };
  }

  return (pkg: Package): PreparedPackage => {
    const json = JSON.stringify(pkg);
    const modules = modulesOf(pkg);
    const reference = referenceOf(modules);
    const install = installLines(catalogue, pkg, modules, commandsFor);
    const view = { pkg, install, modules, reference };
    const context = packageContext(catalogue, pkg, resolve, problemsAt.get(pkg.name));
    const shape = context.graph.edges.length > 0 ? shapeOf(context.graph) : null;
    const own = [digest(json), contentIdsOf(pkg).filter((id) => !content.has(id)), install];
    const inputs = {
      own: ['own', own, badgeColour],
      overview: ['overview', own, context],
      graph: ['graph', shape],
    };

    async function overview(hasReadme: boolean): Promise<Page[]> {
      if (pkg.status === 'missing') return [missingPage(pkg)];
      const layout = shape && (await cache.remember(inputs.graph, () => layOutGraph(shape)));
      return overviewPages({ ...view, context, hasReadme, layout });
    }

    const readmeInputs = texts.readmeInputs(pkg);
    const readmeKey = readmeInputs && cache.keep(readmeInputs);
    const pageStarts = reference.pageStarts.length > 0 ? reference.pageStarts : undefined;
    const row: CatalogueRow = { ...searchRow(pkg, modules), ...context.summary, pageStarts };
    const formerNames = [...new Set(pkg.formerNames)].filter(
      (name) => name !== pkg.name && catalogue.byName.get(name) === pkg,
    );
    const keys = Object.values(inputs).map((one) => cache.keep(one));
    return {
      key: digest([readmeKey, ...keys, ...formerNames].join(' ')),
      searchEntry: pkg.status === 'missing' ? null : toJson(row),
      pageStarts,
      async render() {
        const [readme, { pages, badge }] = await Promise.all([
          texts.readme(pkg),
          cache.remember(inputs.own, () => ownParts(view)),
        ]);
        const first = await cache.remember(inputs.overview, () => overview(readme !== null));
        for (const page of first) page.body = page.body.replace(README_SLOT, () => readme ?? '');
        return {
          pages: [...first, ...pages, ...formerNames.flatMap((name) => redirectPages(name, pkg))],
          names: [pkg.name, ...formerNames],
          json,
          badge,
          isReusable: readmeKey === null || cache.has(readmeKey),
        };
      },
    };
  };
}
