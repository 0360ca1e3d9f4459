export { accept } from './accept.js';
export { check, type CheckedPackage, type CheckResult } from './check/check.js';
export { crawl } from './crawl.js';
export type { CrawlEvent, CrawlOptions, CrawlResult, Spending } from './options.js';
