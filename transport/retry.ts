import { setTimeout as sleep } from 'node:timers/promises';
import { Unavailable } from '../registry/outcome.js';

export interface WaitingEvent {
  kind: 'waiting';
  reason: string;
  seconds: number;
}

/** The time that one run may spend on waiting for limits and retries: `--max-wait`. */
export class WaitBudget {
  #leftMs: number;
  /** Waits that overlap are paid for once. */
  #paidUntil = 0;

  constructor(
    seconds: number,
    private readonly signal: AbortSignal,
    private readonly onWait: (event: WaitingEvent) => void,
  ) {
    this.#leftMs = seconds * 1000;
  }

  /** Takes time from the budget. False, and nothing is taken, if too little is left. */
  trySpend(ms: number): boolean {
    if (ms > this.#leftMs) return false;
    this.#leftMs -= ms;
    return true;
  }

  /** False, at once, if waiting would exceed the budget. Throws the signal's reason once that aborts. */
  async wait(ms: number, reason: string): Promise<boolean> {
    this.signal.throwIfAborted();
    const now = Date.now();
    const unpaid = now + ms - Math.max(now, this.#paidUntil);
    if (unpaid > 0) {
      if (!this.trySpend(unpaid)) return false;
      this.#paidUntil = now + ms;
    }
    this.onWait({ kind: 'waiting', reason, seconds: Math.ceil(ms / 100) / 10 });
    await sleep(ms, undefined, { signal: this.signal }).catch(() => this.signal.throwIfAborted());
    return true;
  }
}

/** Half a second after the first failure, and twice as long after each one more. */
export const backOffMs = (failures: number) => 250 * 2 ** failures;

/**
 * Repeats `attempt` until it succeeds. After each `Unavailable`, `shouldRetry` decides, and does
 * any waiting; if it says no, that error is thrown.
 */
export async function withRetries<T>(
  attempt: () => Promise<T>,
  shouldRetry: (error: Unavailable, failures: number) => boolean | Promise<boolean>,
): Promise<T> {
  for (let failures = 1; ; failures++) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof Unavailable && (await shouldRetry(error, failures)))) throw error;
    }
  }
}

/** The waits for a git host that limits its downloads, which lasts longer than other failures. */
export const THROTTLE_WAITS_MS = [1000, 4000, 15_000, 40_000];
