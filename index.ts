export * from './client/index.js';
export {
  accept,
  crawl,
  type CrawlEvent,
  type CrawlOptions,
  type CrawlResult,
} from './crawler/index.js';
export { TagshelfError, UsageError } from './registry/errors.js';
export type { Dependency, Index, Package, Problem, Release } from './registry/schema.js';
export * from './site/index.js';
