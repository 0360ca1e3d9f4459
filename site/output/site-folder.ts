import * as fs from 'node:fs';
import { rm } from 'node:fs/promises';
import { join, posix, resolve } from 'node:path';
import * as z from 'zod';
import { TagshelfError } from '../../registry/errors.js';
import { isRunning } from '../../registry/lock.js';

/** Lists what a build put at the top of its folder. It is no dot file, as uploads drop those. */
const SITE_RECORD = 'tagshelf-site.json';
const WORK_FOLDER = /^\.tagshelf-(\d+)-/;

const recordSchema = z.object({ entries: z.array(z.string()) });

/** The entries of `out` that a build wrote, and so may replace. */
function ownEntries(out: string): Set<string> {
  const present = fs.readdirSync(out);
  try {
    const record: unknown = JSON.parse(fs.readFileSync(join(out, SITE_RECORD), 'utf8'));
    const { entries } = recordSchema.parse(record);
    return new Set(present.filter((name) => entries.includes(name)));
  } catch {
    const foreign = present.find((name) => !name.startsWith('.') && name !== 'CNAME');
    if (foreign === undefined) return new Set();
    throw new TagshelfError(
      `${out} holds files that Tagshelf did not write, such as ${foreign}. Choose a new or empty folder with --out.`,
    );
  }
}

// The asynchronous rm deletes several files at once, which matters for a large site.
const remove = (path: string) => rm(path, { recursive: true, force: true });

async function removeAbandonedWork(out: string): Promise<void> {
  for (const name of fs.readdirSync(out)) {
    const [, pid] = WORK_FOLDER.exec(name) ?? [];
    if (pid && !isRunning(Number(pid))) await remove(join(out, name));
  }
}

function statIfPresent(path: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(path, { throwIfNoEntry: false });
  } catch {
    // A file stands where this path has a folder.
    return undefined;
  }
}

const topOf = (path: string) => path.split('/', 1)[0] ?? '';

type Move = [from: string, to: string];

/** Makes all the moves or none. */
function moveAll(moves: Move[]): void {
  const done: typeof moves = [];
  try {
    for (const move of moves) {
      fs.renameSync(...move);
      done.unshift(move);
    }
  } catch (error) {
    for (const [from, to] of done) fs.renameSync(to, from);
    throw error;
  }
}

/** The next site, while it is being written. Only what differs from the previous one is in `folder`. */
export class SiteDraft {
  readonly folder: string;
  /** An empty folder that goes away with the build. */
  readonly scratch: string;
  /** Every file of the next site. */
  readonly files = new Set<string>([SITE_RECORD]);
  bytes = 0;
  /** The previous site's files that stay, and the folders above them. */
  readonly #kept = new Set<string>();
  readonly #folders = new Set<string>();

  constructor(
    private readonly work: string,
    readonly out: string,
    private readonly own: Set<string>,
  ) {
    [this.folder, this.scratch] = [join(work, 'new'), join(work, 'scratch')];
    for (const name of ['new', 'old', 'scratch']) fs.mkdirSync(join(work, name));
  }

  write(path: string, content: string | Uint8Array): void {
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    if (this.keep(path, bytes.length, bytes)) return;
    fs.writeFileSync(this.#stage(path, bytes.length), bytes);
  }

  /** For a large file whose path never has other bytes, such as an archive. */
  copy(path: string, source: string): void {
    const { size } = fs.statSync(source);
    if (!this.keep(path, size))
      fs.copyFileSync(source, this.#stage(path, size), fs.constants.COPYFILE_FICLONE);
  }

  /** Keeps the previous site's file, if it has this size and any `bytes` that are given. */
  keep(path: string, size: number, bytes?: Uint8Array): boolean {
    if (this.previous(path)?.size !== size) return false;
    if (bytes && !fs.readFileSync(`${this.out}/${path}`).equals(bytes)) return false;
    this.retain(path, size);
    return true;
  }

  /** The previous site's file at this path, if it has one. */
  previous(path: string): fs.Stats | undefined {
    const stats = this.own.has(topOf(path)) ? statIfPresent(`${this.out}/${path}`) : undefined;
    return stats?.isFile() ? stats : undefined;
  }

  /** Keeps a file that the previous site is known to have. */
  retain(path: string, size: number): void {
    for (let at = path; at !== '.' && !this.#kept.has(at); at = posix.dirname(at))
      this.#kept.add(at);
    this.expect(path, size);
  }

  /** Records a file that something else writes into `folder`. */
  expect(path: string, size: number): void {
    this.files.add(path);
    this.bytes += size;
  }

  #stage(path: string, size: number): string {
    this.expect(path, size);
    const folder = posix.dirname(path);
    if (!this.#folders.has(folder)) fs.mkdirSync(join(this.folder, folder), { recursive: true });
    this.#folders.add(folder);
    return join(this.folder, path);
  }

  /** The renames that turn the previous site into this one. A folder with nothing to keep moves whole. */
  #moves(folder: string, old: Set<string>, moves: Move[], order: string[] = []): Move[] {
    const staged = new Set(
      fs.existsSync(join(this.folder, folder)) ? fs.readdirSync(join(this.folder, folder)) : [],
    );
    for (const name of new Set([...order, ...old, ...staged])) {
      const path = folder + name;
      if (!this.#kept.has(path)) {
        if (old.has(name))
          moves.push([join(this.out, path), join(this.work, 'old', String(moves.length))]);
        if (staged.has(name)) moves.push([join(this.folder, path), join(this.out, path)]);
      } else if (!this.files.has(path)) {
        this.#moves(`${path}/`, new Set(fs.readdirSync(join(this.out, path))), moves);
      }
    }
    return moves;
  }

  publish(): void {
    const entries = [...new Set(Array.from(this.files, topOf))];
    const own = ownEntries(this.out);
    const taken = entries.find((name) => !own.has(name) && fs.existsSync(join(this.out, name)));
    if (taken) {
      throw new TagshelfError(
        `${join(this.out, taken)} was not written by Tagshelf, and the site needs that name. Move it away.`,
      );
    }
    const listed = [SITE_RECORD, ...entries.filter((name) => name !== SITE_RECORD).sort()];
    this.write(SITE_RECORD, `${JSON.stringify({ entries: listed })}\n`);
    // Stale entries go first, then the record, so that a kill never leaves an entry unrecorded.
    const stale = [...own].filter((name) => !listed.includes(name));
    moveAll(this.#moves('', own, [], [...stale, ...listed]));
  }
}

/**
 * Has `fill` write a whole site to a temporary folder, then swaps it in. The work is done inside `out`, so that
 * it may be a link or a mount, and what others put there (`.git`, `CNAME`) stays where it is.
 */
export async function replaceSite<T>(
  out: string,
  fill: (draft: SiteDraft) => Promise<T>,
): Promise<T> {
  const created = fs.mkdirSync(out, { recursive: true }) !== undefined;
  const own = ownEntries(out);
  await removeAbandonedWork(out);
  const work = fs.mkdtempSync(resolve(out, `.tagshelf-${process.pid}-`));
  try {
    const draft = new SiteDraft(work, out, own);
    const result = await fill(draft);
    draft.publish();
    return result;
  } finally {
    await remove(work);
    if (created && fs.readdirSync(out).length === 0) fs.rmdirSync(out);
  }
}
