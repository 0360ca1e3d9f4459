import { setTimeout as sleep } from 'node:timers/promises';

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
    private readonly tell: (event: WaitingEvent) => void,
  ) {
    this.#leftMs = seconds * 1000;
  }

  /** Pays for time that has passed or is about to. False, and nothing is paid, if it is too much. */
  afford(ms: number): boolean {
    if (ms > this.#leftMs) return false;
    this.#leftMs -= ms;
    return true;
  }

  /** False, at once, if waiting would pass the allowance. */
  async wait(ms: number, reason: string): Promise<boolean> {
    const now = Date.now();
    const unpaid = now + ms - Math.max(now, this.#paidUntil);
    if (unpaid > 0) {
      if (!this.afford(unpaid)) return false;
      this.#paidUntil = now + ms;
    }
    this.tell({ kind: 'waiting', reason, seconds: Math.ceil(ms / 100) / 10 });
    await sleep(ms, undefined, { signal: this.signal });
    return true;
  }

  /** Waits half a second after the first failure, and twice as long after each one more. */
  backOff(failures: number, reason: string): Promise<boolean> {
    return this.wait(250 * 2 ** failures, reason);
  }
}
