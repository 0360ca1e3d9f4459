export * from './client/index.js';
export {
  accept,
  crawl,
  type CrawlEvent,
  type CrawlOptions,
  type CrawlResult,
} from './crawler/index.js';
export type { Index, Problem } from './registry/schema.js';
export {
  buildSite,
  serveSite,
  type BuildOptions,
  type BuildResult,
  type ServeOptions,
  type SiteServer,
} from './site/index.js';
