// All that `tagshelf crawl` loads. scripts/bundle.js joins it into a few files, imported as #crawl-parts.
export { crawl } from '../crawler/crawl.js';
export { crawlProgress } from './crawl-progress.js';
export { printSummary } from './crawl-summary.js';
