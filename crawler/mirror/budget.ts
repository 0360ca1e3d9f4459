import type { Config } from '../../registry/config.js';
import { archivesOf, publishedPath } from '../../registry/mirror.js';
import type { Package, StoredArchive } from '../../registry/schema.js';

/** Nothing is ever evicted, so the rest of the budget is kept for latest releases to come. */
export const EARLIER_SHARE = 0.8;

/** What a small file takes on a disk. It also bounds how many archives the index must name. */
const MIN_BYTES = 4096;

/** How much more the mirror may hold. */
export class MirrorBudget {
  readonly #paths = new Set<string>();
  #used = 0;

  constructor(
    private readonly settings: Pick<Config, 'mirrorLimit' | 'mirrorBudget'>,
    packages: Package[],
  ) {
    for (const { versions } of packages) this.spend(versions.flatMap(archivesOf));
  }

  isOverLimit(size: number): boolean {
    return size > this.settings.mirrorLimit;
  }

  fits(size: number, isLatest: boolean): boolean {
    const available = this.settings.mirrorBudget * (isLatest ? 1 : EARLIER_SHARE);
    return !this.isOverLimit(size) && this.#used + Math.max(size, MIN_BYTES) <= available;
  }

  /** The size of those that are not published yet. */
  costOf(archives: StoredArchive[]): number {
    const added = archives.filter((archive) => !this.#paths.has(publishedPath(archive)));
    return added.reduce((sum, { size }) => sum + size, 0);
  }

  spend(archives: StoredArchive[]): void {
    for (const archive of archives) {
      if (this.#paths.has(publishedPath(archive))) continue;
      this.#paths.add(publishedPath(archive));
      this.#used += Math.max(archive.size, MIN_BYTES);
    }
  }
}
