import { setMaxListeners } from 'node:events';
import { updateDataFolder, type DataUpdate } from '../registry/data-update.js';
import { RateLimited } from '../registry/outcome.js';
import type { CrawlEvent, CrawlOptions } from './options.js';
import { chooseTagRule, readSettings, type Settings } from './settings.js';

/** What the steps of one crawl share. */
export interface CrawlRun {
  options: CrawlOptions;
  settings: Settings;
  data: DataUpdate;
  signal: AbortSignal;
  /** Aborts with `signal`, and also when the crawl's time is up. */
  deadline: AbortSignal;
  onProgress: (event: CrawlEvent) => void;
}

/** The longest that a timer can run. */
export const MAX_TIMER_MS = 2 ** 31 - 1;

/**
 * Time runs out as a quota does: every request and wait ends in `RateLimited`, so the steps of the
 * crawl keep what is whole and leave the rest to the next one.
 */
function withDeadline(signal: AbortSignal, seconds: number | undefined): AbortSignal {
  if (seconds === undefined) return signal;
  const deadline = new AbortController();
  const pass = () => deadline.abort(new RateLimited('the deadline passed'));
  const timer = setTimeout(pass, Math.min(MAX_TIMER_MS, seconds * 1000)).unref();
  signal.addEventListener('abort', () => clearTimeout(timer));
  const either = AbortSignal.any([signal, deadline.signal]);
  setMaxListeners(0, either);
  return either;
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
    const deadline = withDeadline(signal, options.deadlineSeconds);
    try {
      return await steps({ options, settings, data, signal, deadline, onProgress });
    } catch (error) {
      throw signal.aborted ? signal.reason : error;
    } finally {
      ending.abort();
    }
  });
}
