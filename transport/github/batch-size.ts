import type { QueryMemory } from './query-memory.js';

/** Half of the 10 s after which GitHub cuts a query off. */
export const SLOW_MS = 5000;
const SUCCESSES_TO_GROW = 3;
const GROWTH = 1.5;

/** How much one query may ask for: halved by a failure, and grown again while answers are quick. */
export class BatchSize {
  #current: number;
  #successes = 0;

  constructor(
    private readonly max: number,
    private readonly remembered?: { memory: QueryMemory; key: string },
  ) {
    // An outage shrinks it to nothing, which is no guide for the next run.
    const saved = remembered?.memory.get(remembered.key) ?? max;
    this.#current = Math.ceil(Math.min(max, Math.max(max / 20, saved)));
  }

  get current(): number {
    return this.#current;
  }

  failed(size: number): void {
    this.#resize(Math.max(1, Math.min(this.#current, Math.floor(size / 2))));
  }

  succeeded(size: number, ms: number): void {
    if (ms > SLOW_MS && size > this.#current / 2) {
      this.failed(size * 1.5);
    } else if (ms * GROWTH < SLOW_MS && ++this.#successes >= SUCCESSES_TO_GROW) {
      this.#resize(Math.min(this.max, Math.ceil(this.#current * GROWTH)));
    }
  }

  /** The failures turned out to be one item's, not the size's. */
  reset(): void {
    this.#resize(this.max);
  }

  #resize(size: number): void {
    this.#current = size;
    this.#successes = 0;
    this.remembered?.memory.set(this.remembered.key, size < this.max ? size : undefined);
  }
}
