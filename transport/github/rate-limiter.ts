import pLimit, { type LimitFunction } from 'p-limit';
import { formatTime } from '../../registry/index-file.js';
import { RateLimited } from '../../registry/outcome.js';
import type { WaitBudget } from '../retry.js';

interface RateLimits {
  inFlight: number;
  requestsPerMinute: number;
  busyMsPerMinute: number;
}

/**
 * GitHub allows 60 s of GraphQL time a minute, which two slow queries side by side would pass, so
 * they go one at a time. The figures leave room under the documented 2,000, 900, 60 s and 90 s:
 * https://docs.github.com/en/graphql/overview/rate-limits-and-query-limits-for-the-graphql-api
 */
export const GRAPHQL_LIMITS = { inFlight: 1, requestsPerMinute: 1800, busyMsPerMinute: 50_000 };
export const REST_LIMITS = { inFlight: 4, requestsPerMinute: 800, busyMsPerMinute: 25_000 };

const MINUTE = 60_000;

/** Spending over the last minute, held under one of GitHub's secondary limits. */
export class MinuteBudget {
  #spent: { at: number; amount: number }[] = [];

  constructor(private readonly limit: number) {}

  spend(amount: number, now = Date.now()): void {
    this.#spent.push({ at: now, amount });
  }

  /** How long until the last minute's spending is under the limit again. */
  delayMs(now = Date.now()): number {
    this.#spent = this.#spent.filter(({ at }) => at > now - MINUTE);
    let total = this.#spent.reduce((sum, { amount }) => sum + amount, 0);
    let delay = 0;
    for (const { at, amount } of this.#spent) {
      if (total < this.limit) break;
      total -= amount;
      delay = at + MINUTE - now;
    }
    return delay;
  }
}

/** Paces the requests to one of GitHub's two APIs, each of which has its own limits. */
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
    this.#requests = new MinuteBudget(limits.requestsPerMinute);
    this.#busy = new MinuteBudget(limits.busyMsPerMinute);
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
