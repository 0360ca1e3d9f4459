import { crawl, type CrawlOptions, type CrawlResult } from '../crawler/index.js';
import { underActions } from './output/workflow-commands.js';
import { githubToken } from './options.js';
import { crawlProgress } from './output/crawl-progress.js';

/** Crawls with what the environment says, and shows the progress. */
export async function runCrawl(options: CrawlOptions): Promise<CrawlResult> {
  const progress = await crawlProgress();
  const apiUrl = options.apiUrl ?? process.env.GITHUB_API_URL;
  return crawl({
    ...options,
    // Actions sets a variable that has no value to the empty string.
    apiUrl: apiUrl === '' ? undefined : apiUrl,
    token: githubToken(),
    registryRepository: underActions() ? process.env.GITHUB_REPOSITORY : undefined,
    onProgress: progress.show,
  }).finally(progress.end);
}
