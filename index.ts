export * from './client/index.js';
export { accept } from './crawler/accept.js';
export { crawl } from './crawler/crawl.js';
export type { CrawlEvent, CrawlOptions, CrawlResult } from './crawler/options.js';
export { TagshelfError, UsageError } from './registry/errors.js';
export type { Dependency, Index, Package, Problem, Release } from './registry/schema.js';
export { buildSite, type BuildOptions, type BuildResult } from './site/build-site.js';
export { serveSite, type ServeOptions, type SiteServer } from './site/serve.js';
