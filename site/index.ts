import type { BuildOptions, BuildResult } from './build-site.js';

export { watchData } from './watch.js';
export { serveSite, serveWithReload, type ServeOptions, type SiteServer } from './serve.js';
export type { BuildOptions, BuildResult };

/** Renders the catalogue from a data folder, offline. A build that fails changes nothing in `out`. */
export async function buildSite(options: BuildOptions): Promise<BuildResult> {
  // Loaded on use, so that serving a site does not load esbuild and the templates.
  return (await import('./build-site.js')).buildSite(options);
}
