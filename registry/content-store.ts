import { mkdirSync, renameSync } from 'node:fs';
import { readdir, rm, rmdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import pLimit from 'p-limit';
import { contentPath, dataPaths, readContent, withLineFeeds } from './data-folder.js';
import { nullIfMissing } from './errors.js';
import { writeDurably } from './files.js';
import { contentId } from './object-id.js';

const WRITES_AT_ONCE = 8;

/** The files named by content id. New ones wait in `staging` until an index names them. */
export class ContentStore {
  readonly #staged = new Set<string>();
  readonly #writes: Promise<void>[] = [];
  readonly #limit = pLimit(WRITES_AT_ONCE);

  private constructor(
    private readonly folder: string,
    private readonly staging: string,
    private readonly stored: Set<string>,
  ) {}

  static async open(folder: string, staging: string): Promise<ContentStore> {
    const { content } = dataPaths(folder);
    const paths = (await readdir(content, { recursive: true }).catch(nullIfMissing)) ?? [];
    // Whatever else is in the folder is not ours to prune.
    const ours = paths.filter((path) => /^([0-9a-f]{2})[/\\]\1[0-9a-f]{38}$/.test(path));
    return new ContentStore(folder, staging, new Set(ours.map((path) => basename(path))));
  }

  has(id: string): boolean {
    return this.stored.has(id);
  }

  read(id: string): Promise<string | null> {
    return readContent(this.folder, id);
  }

  /** Gives the text's id at once; a failure to write it shows in `flush`. */
  keep(original: string): string {
    const text = withLineFeeds(original);
    const id = contentId(text);
    if (this.stored.has(id) || this.#staged.has(id)) return id;
    this.#staged.add(id);
    const write = this.#limit(() => writeDurably(join(this.staging, id), text));
    write.catch(() => undefined);
    this.#writes.push(write);
    return id;
  }

  async flush(): Promise<void> {
    await Promise.allSettled(this.#writes);
    await Promise.all(this.#writes);
  }

  /** Moves the staged files that are `named` into the data folder. */
  publish(named: ReadonlySet<string>): void {
    for (const id of [...this.#staged].filter((staged) => named.has(staged))) {
      const path = join(this.folder, contentPath(id));
      mkdirSync(dirname(path), { recursive: true });
      renameSync(join(this.staging, id), path);
    }
  }

  async prune(named: ReadonlySet<string>): Promise<void> {
    for (const id of [...this.stored].filter((stored) => !named.has(stored))) {
      const path = join(this.folder, contentPath(id));
      await rm(path, { force: true });
      // It goes only if that was its last file.
      await rmdir(dirname(path)).catch(() => undefined);
    }
  }
}
