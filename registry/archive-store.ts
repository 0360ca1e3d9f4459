import { createHash } from 'node:crypto';
import { mkdirSync, renameSync } from 'node:fs';
import { readdir, rm, rmdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { dataPaths } from './data-folder.js';
import { nullIfMissing } from './errors.js';
import { readIfPresent, writeAtomically, writeDurably } from './files.js';
import { archivesOf, storedPath } from './mirror.js';
import type { Package, StoredArchive } from './schema.js';

const WRITES_AT_ONCE = 8;

/** An archive that happens to look like text must not have its line ends changed. */
const GIT_ATTRIBUTES = '* binary\n';

const pathsNamedBy = (packages: Package[]) =>
  new Set(packages.flatMap(({ versions }) => versions.flatMap(archivesOf)).map(storedPath));

/** The mirror's archives. New ones wait in `staging` until an index names them. */
export class ArchiveStore {
  readonly #staged = new Set<string>();
  readonly #writes: Promise<void>[] = [];

  private constructor(
    private readonly folder: string,
    private readonly staging: string,
    private readonly stored: Set<string>,
  ) {}

  static async open(folder: string, staging: string): Promise<ArchiveStore> {
    const { mirror } = dataPaths(folder);
    const paths = (await readdir(mirror, { recursive: true }).catch(nullIfMissing)) ?? [];
    return new ArchiveStore(folder, staging, new Set(paths.map((path) => basename(path))));
  }

  has(archive: StoredArchive): boolean {
    const path = storedPath(archive);
    return this.stored.has(basename(path)) || this.#staged.has(path);
  }

  /** Reads every archive of these packages. One with other bytes then counts as lost. */
  async verify(packages: Package[]): Promise<void> {
    for (const path of pathsNamedBy(packages)) {
      const bytes = await readIfPresent(join(this.folder, path));
      const sha256 = bytes && createHash('sha256').update(bytes).digest('hex');
      if (sha256 !== basename(path, '.tar.gz')) this.stored.delete(basename(path));
    }
  }

  /** Waits only while the disk is behind. A failure shows here or in `flush`. */
  async keep(archive: StoredArchive, bytes: Uint8Array): Promise<void> {
    if (this.has(archive)) return;
    const path = storedPath(archive);
    this.#staged.add(path);
    const write = writeDurably(this.#draftOf(path), bytes);
    write.catch(() => undefined);
    this.#writes.push(write);
    await this.#writes.at(-WRITES_AT_ONCE);
  }

  async flush(): Promise<void> {
    await Promise.allSettled(this.#writes);
    await Promise.all(this.#writes);
  }

  /**
   * Moves in the staged archives that `next` names, and erases those that only `previous` does.
   * A file that neither names stays: it may be the last copy, and its index may come back.
   */
  async publish(previous: Package[], next: Package[]): Promise<void> {
    if (this.stored.size + this.#staged.size === 0) return;
    const named = pathsNamedBy(next);
    const added = [...this.#staged].filter((staged) => named.has(staged));
    for (const path of added) {
      mkdirSync(dirname(join(this.folder, path)), { recursive: true });
      renameSync(this.#draftOf(path), join(this.folder, path));
    }
    if (added.length > 0 && !this.stored.has('.gitattributes'))
      await writeAtomically(
        join(dataPaths(this.folder).mirror, '.gitattributes'),
        GIT_ATTRIBUTES,
        this.staging,
      );
    for (const path of [...pathsNamedBy(previous)].filter((before) => !named.has(before))) {
      await rm(join(this.folder, path), { force: true });
      // It goes only if that was its last file.
      await rmdir(dirname(join(this.folder, path))).catch(() => undefined);
    }
  }

  #draftOf(path: string): string {
    return join(this.staging, basename(path));
  }
}
