import pLimit, { type LimitFunction } from 'p-limit';
import { formatTime } from '../../registry/index-file.js';
import { RateLimited } from '../../registry/outcome.js';
import type { WaitBudget } from '../wait-budget.js';
import { MinuteBudget } from './minute-budget.js';

export interface RateLimits {
  inFlight: number;
  requestsAMinute: number;
  busyMsAMinute: number;
}

/**
 * GitHub allows 60 s of GraphQL time a minute, which two slow queries side by side would pass, so
 * they go one at a time. The figures leave room under the documented 2,000, 900, 60 s and 90 s.
 */
export const GRAPHQL_LIMITS = { inFlight: 1, requestsAMinute: 1800, busyMsAMinute: 50_000 };
export const REST_LIMITS = { inFlight: 4, requestsAMinute: 800, busyMsAMinute: 25_000 };

/** The way to one of GitHub's two APIs, each of which has quotas of its own. */
export class RateLimiter {
  readonly #limit: LimitFunction;
  readonly #requests: MinuteBudget;
  readonly #busy: MinuteBudget;
  #hold = { until: 0, reason: '' };

  constructor(
    limits: RateLimits,
    private readonly waitBudget: WaitBudget,
  ) {
    this.#limit = pLimit(limits.inFlight);
    this.#requests = new MinuteBudget(limits.requestsAMinute);
    this.#busy = new MinuteBudget(limits.busyMsAMinute);
  }

  /** Lets nothing through for this long. */
  hold(ms: number, reason: string): void {
    if (Date.now() + ms > this.#hold.until) this.#hold = { until: Date.now() + ms, reason };
  }

  /** Sends when it may. Throws `RateLimited`, at once, if that is later than the crawl will wait. */
  send<T>(request: () => Promise<T>): Promise<T> {
    return this.#limit(async () => {
      const pause = Math.max(this.#requests.delayMs(), this.#busy.delayMs());
      this.hold(pause, "pacing to stay inside GitHub's limits for a minute");
      for (let waitedFor = 0; this.#hold.until > Math.max(waitedFor, Date.now());) {
        const { until, reason } = this.#hold;
        if (!(await this.waitBudget.wait(until - Date.now(), reason))) {
          const end = formatTime(new Date(until));
          throw new RateLimited(`${reason} until ${end}, and waiting would pass --max-wait`);
        }
        waitedFor = until;
      }
      this.#requests.spend(1);
      const started = Date.now();
      try {
        return await request();
      } finally {
        this.#busy.spend(Date.now() - started);
      }
    });
  }
}
