import { messageOf } from '../registry/errors.js';
import type { Module } from '../registry/interface.js';
import type { Package } from '../registry/schema.js';
import { currentContents, type Catalogue } from './catalogue/catalogue.js';
import { createResolver, dependencyGraph } from './catalogue/dependencies.js';
import { layOutGraph } from './catalogue/graph-layout.js';
import { repositoryLinks } from './catalogue/hosts.js';
import { shapeOf } from './components/dependency-graph.js';
import type { Cache } from './output/cache.js';
import type { Content } from './output/content.js';
import { missingPage, overviewPages } from './pages/package/overview.js';
import { versionsPages } from './pages/package/versions.js';
import type { Page } from './pages/page.js';
import { problemAddresses } from './pages/status.js';
import { asPlainText } from './readme/plain-text.js';
import type { ReadmePool } from './readme/pool.js';

export interface Workshop {
  catalogue: Catalogue;
  content: Content;
  cache: Cache;
  pool: ReadmePool;
  warn: (warning: string) => void;
}

export interface RenderedPackage {
  pages: Page[];
  /** Those that it offers today. */
  modules: Module[];
}

/** Whatever is slow here (READMEs, graphs, comparing releases) is kept for the next build. */
export function createPackageRenderer({ catalogue, content, cache, pool, warn }: Workshop) {
  const resolve = createResolver(catalogue);
  const problemsAt = problemAddresses(catalogue);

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

  async function pages(pkg: Package, html: Promise<string | null>): Promise<RenderedPackage> {
    const isMissing = pkg.status === 'missing';
    const atHand = pkg.versions.map((release) => content.has(release.interface));
    const versions = await cache.remember(['versions', pkg, atHand], () =>
      versionsPages(pkg, (release) => (isMissing ? null : content.modules(release))),
    );
    if (isMissing) return { pages: [missingPage(pkg), ...versions], modules: [] };
    const contents = currentContents(pkg);
    const read = content.modules(contents) ?? [];
    const named = (contents?.modules ?? []).map((name) => ({
      name,
      path: '',
      exports: [],
      imports: [],
    }));
    const modules = read.length > 0 ? read : named;
    const view = { catalogue, pkg, resolve, modules, problemsAt: problemsAt.get(pkg.name) };
    const overview = overviewPages({ ...view, drawing: await drawing(pkg), readme: await html });
    return { pages: [...overview, ...versions], modules };
  }

  /** Sets the README going on another thread, and gives the function that does the rest. */
  return (pkg: Package): (() => Promise<RenderedPackage>) => {
    const html = readme(pkg);
    // A failure surfaces where it is awaited, which a build that has stopped never does.
    html.catch(() => undefined);
    return () => pages(pkg, html);
  };
}
