export * from './client/index.js';
export {
  accept,
  crawl,
  type CrawlEvent,
  type CrawlOptions,
  type CrawlResult,
} from './crawler/index.js';
export type { Index, Problem } from './registry/schema.js';
export * from './site/index.js';
