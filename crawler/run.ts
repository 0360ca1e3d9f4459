import { setMaxListeners } from 'node:events';
import { updateDataFolder, type DataUpdate } from '../registry/data-update.js';
import type { CrawlEvent, CrawlOptions } from './options.js';
import { chooseTagRule, readSettings, type Settings } from './settings.js';

/** What the steps of one crawl share. */
export interface CrawlRun {
  options: CrawlOptions;
  settings: Settings;
  data: DataUpdate;
  signal: AbortSignal;
  onProgress: (event: CrawlEvent) => void;
}

/** Runs `steps` as the only writer of the data folder. */
export async function withCrawlRun<T>(
  options: CrawlOptions,
  steps: (run: CrawlRun) => Promise<T>,
): Promise<T> {
  const given = await readSettings(options);
  return updateDataFolder(options.data, async (data) => {
    const settings = { ...given, ...chooseTagRule(given, data.previous) };
    // However the crawl ends, requests and git processes that are under way end with it.
    const ending = new AbortController();
    const signal = AbortSignal.any([ending.signal, ...(options.signal ? [options.signal] : [])]);
    setMaxListeners(0, signal);
    const onProgress = (event: CrawlEvent) => {
      if (!signal.aborted) options.onProgress?.(event);
    };
    try {
      return await steps({ options, settings, data, signal, onProgress });
    } catch (error) {
      throw signal.aborted ? signal.reason : error;
    } finally {
      ending.abort();
    }
  });
}
