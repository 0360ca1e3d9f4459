export { buildSite, type BuildOptions, type BuildResult } from './build-site.js';
export { serveSite, type ServeOptions, type SiteServer } from './serve.js';
