import { messageOf } from '../registry/errors.js';
import type { Module } from '../registry/interface.js';
import { currentContents } from '../registry/lookup.js';
import type { Package } from '../registry/schema.js';
import type { Catalogue } from './catalogue/catalogue.js';
import { createResolver, dependencyGraph } from './catalogue/dependencies.js';
import { layOutGraph } from './catalogue/graph-layout.js';
import { repositoryLinks } from './catalogue/hosts.js';
import { installLines, type InstallLines } from './catalogue/install-lines.js';
import { catalogueRow } from './catalogue/summary.js';
import { shapeOf } from './components/dependency-graph.js';
import { versionBadge } from './files/badge.js';
import { accentShades } from './output/accent.js';
import type { BuildCache } from './output/cache.js';
import type { ContentFiles } from './output/content.js';
import { missingPage, overviewPages } from './pages/package/overview.js';
import { versionsPages } from './pages/package/versions.js';
import type { Page } from './pages/page.js';
import { problemPaths } from './pages/status.js';
import { asPlainText } from './readme/elements.js';
import type { ReadmePool } from './readme/pool.js';

export interface BuildContext {
  catalogue: Catalogue;
  content: ContentFiles;
  cache: BuildCache;
  pool: ReadmePool;
  warn: (warning: string) => void;
}

export interface RenderedPackage {
  pages: Page[];
  badge: string;
  searchEntry: string | null;
}

/** The slow parts (READMEs, graphs, comparing releases) are cached for the next build. */
export function createPackageRenderer({ catalogue, content, cache, pool, warn }: BuildContext) {
  const resolve = createResolver(catalogue);
  const badgeColour = accentShades(catalogue.config.accentColor)['accent-light'];
  const problemsAt = problemPaths(catalogue);

  async function readme(pkg: Package): Promise<string | null> {
    const id = pkg.readme;
    if (pkg.status === 'missing' || !content.has(id)) return null;
    const path = pkg.described?.readmePath ?? 'README.md';
    const commit =
      pkg.described?.commit ?? pkg.versions.find((one) => one.version === pkg.latest)?.commit;
    const folders = (commit ? repositoryLinks(pkg).folders?.(commit) : null) ?? null;
    try {
      return await cache.remember(['readme', id, path, folders], async () => {
        const rendering = await pool.render({ text: content.text(id), path, folders });
        if ('failure' in rendering) throw new Error(rendering.failure);
        return rendering.html;
      });
    } catch (error) {
      warn(`The README of ${pkg.name} is shown as plain text: ${messageOf(error)}.`);
      return asPlainText(content.text(id));
    }
  }

  async function drawing(pkg: Package) {
    const graph = dependencyGraph(pkg, currentContents(pkg)?.dependencies ?? [], resolve);
    if (graph.edges.length === 0) return null;
    const shape = shapeOf(graph);
    return { graph, layout: await cache.remember(['graph', shape], () => layOutGraph(shape)) };
  }

  function modulesOf(pkg: Package): Module[] {
    const contents = pkg.status === 'missing' ? undefined : currentContents(pkg);
    const read = content.modules(contents) ?? [];
    if (read.length > 0) return read;
    return (contents?.modules ?? []).map((name) => ({ name, path: '', exports: [], imports: [] }));
  }

  /** The output that depends on no other package. */
  function ownParts(pkg: Package, install: InstallLines | null) {
    const isListed = pkg.status !== 'missing';
    const present = pkg.versions.map((release) => content.has(release.interface));
    return cache.remember(['package', pkg, present, install, badgeColour], () => ({
      versions: versionsPages(pkg, install, (one) => (isListed ? content.modules(one) : null)),
      badge: versionBadge(pkg, badgeColour),
    }));
  }

  async function finish(pkg: Package, html: Promise<string | null>): Promise<RenderedPackage> {
    const modules = modulesOf(pkg);
    const install = installLines(catalogue, pkg, modules);
    const { versions, ...files } = await ownParts(pkg, install);
    if (pkg.status === 'missing')
      return { ...files, pages: [missingPage(pkg), ...versions], searchEntry: null };
    const view = {
      catalogue,
      pkg,
      resolve,
      modules,
      install,
      problemsAt: problemsAt.get(pkg.name),
    };
    const overview = overviewPages({ ...view, drawing: await drawing(pkg), readme: await html });
    return {
      ...files,
      pages: [...overview, ...versions],
      searchEntry: JSON.stringify(catalogueRow(catalogue, pkg, modules)),
    };
  }

  /** Starts rendering the README on another thread, and returns a function that does the rest. */
  return (pkg: Package): (() => Promise<RenderedPackage>) => {
    const html = readme(pkg);
    // A stopped build never awaits this, and a rejection must not then go unhandled.
    html.catch(() => undefined);
    return () => finish(pkg, html);
  };
}
