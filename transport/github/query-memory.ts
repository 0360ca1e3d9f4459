import { readFileSync, writeFileSync } from 'node:fs';
import * as z from 'zod';

const KEPT_MS = 7 * 24 * 3600 * 1000;

const fileSchema = z.record(z.string(), z.object({ value: z.number().min(0), since: z.number() }));

/**
 * What earlier runs learnt about which queries are slow, so that no run repeats their timeouts. A
 * figure is forgotten after a week. Losing the file costs only time, so its errors are ignored.
 */
export class QueryMemory {
  readonly #figures = new Map<string, { value: number; since: number }>();

  constructor(private readonly path: string) {
    try {
      const saved = Object.entries(fileSchema.parse(JSON.parse(readFileSync(path, 'utf8'))));
      for (const [key, figure] of saved) {
        if (Date.now() - figure.since < KEPT_MS) this.#figures.set(key, figure);
      }
    } catch {
      // Start afresh.
    }
  }

  get(key: string): number | undefined {
    return this.#figures.get(key)?.value;
  }

  set(key: string, value: number | undefined): void {
    if (value === undefined) this.#figures.delete(key);
    else if (value !== this.get(key)) this.#figures.set(key, { value, since: Date.now() });
  }

  save(): void {
    try {
      writeFileSync(this.path, JSON.stringify(Object.fromEntries(this.#figures)));
    } catch {
      // The next run learns it again.
    }
  }
}
