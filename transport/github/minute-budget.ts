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
