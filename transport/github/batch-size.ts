/** Half of the 10 s after which GitHub cuts a query off. */
const SLOW_MS = 5000;
const SUCCESSES_TO_GROW = 3;

/** How much one query may ask for: halved by a failure, and grown again with care. */
export class BatchSize {
  #current: number;
  #successes = 0;

  constructor(private readonly max: number) {
    this.#current = max;
  }

  get current(): number {
    return this.#current;
  }

  failed(size: number): void {
    this.#current = Math.max(1, Math.min(this.#current, Math.floor(size / 2)));
    this.#successes = 0;
  }

  succeeded(size: number, ms: number): void {
    if (ms > SLOW_MS && size > this.#current / 2) {
      this.failed(size * 1.5);
    } else if (++this.#successes >= SUCCESSES_TO_GROW) {
      this.#current = Math.min(this.max, Math.ceil(this.#current * 1.5));
      this.#successes = 0;
    }
  }

  /** The failures turned out to be one item's, not the size's. */
  reset(): void {
    this.#current = this.max;
  }
}
