import type { CheckOptions } from './check/check.js';

export { accept } from './accept.js';
export type { CheckedPackage, CheckResult } from './check/check.js';
export { crawl } from './crawl.js';
export type { CrawlEvent, CrawlOptions, CrawlResult, Spending } from './options.js';

/** Loaded when called, or a crawl would load every reader before its first request. */
export const check = async (options: CheckOptions) =>
  (await import('./check/check.js')).check(options);
