export { accept } from './crawler/accept.js';
export { crawl } from './crawler/crawl.js';
export type { CrawlEvent, CrawlOptions, CrawlResult } from './crawler/options.js';
export { TagshelfError, UsageError } from './registry/errors.js';
export type { Dependency, Index, Package, Problem, Release } from './registry/schema.js';
