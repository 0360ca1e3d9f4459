import * as fs from 'node:fs';
import { rm } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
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

/** Makes all the moves or none. */
function moveAll(moves: (readonly [from: string, to: string])[]): void {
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

/** The next site, while it is being written. */
export interface SiteDraft {
  folder: string;
  /** An empty folder that goes away with the build. */
  scratch: string;
  bytes: number;
  write(path: string, content: string | Uint8Array): void;
}

/** Hard-links the previous site's file if it is identical, which saves a write and a deletion. */
function reuse(old: string, file: string, bytes: Uint8Array): boolean {
  try {
    const stats = fs.lstatSync(old, { throwIfNoEntry: false });
    if (!stats?.isFile() || stats.size !== bytes.length || !fs.readFileSync(old).equals(bytes))
      return false;
    fs.linkSync(old, file);
    return true;
  } catch {
    return false;
  }
}

function createDraft(work: string, previous: string): SiteDraft {
  const folders = new Set<string>();
  const draft: SiteDraft = {
    folder: join(work, 'new'),
    scratch: join(work, 'scratch'),
    bytes: 0,
    write(path, content) {
      const file = join(draft.folder, path);
      const folder = dirname(file);
      if (!folders.has(folder)) fs.mkdirSync(folder, { recursive: true });
      folders.add(folder);
      const bytes = typeof content === 'string' ? Buffer.from(content) : content;
      if (!reuse(join(previous, path), file, bytes)) fs.writeFileSync(file, bytes);
      draft.bytes += bytes.length;
    },
  };
  return draft;
}

function publish(draft: SiteDraft, out: string, trash: string): void {
  const own = ownEntries(out);
  const entries = [SITE_RECORD, ...fs.readdirSync(draft.folder).sort()];
  const taken = entries.find((name) => !own.has(name) && fs.existsSync(join(out, name)));
  if (taken) {
    throw new TagshelfError(
      `${join(out, taken)} was not written by Tagshelf, and the site needs that name. Move it away.`,
    );
  }
  draft.write(SITE_RECORD, `${JSON.stringify({ entries })}\n`);
  const stale = [...own].filter((name) => !entries.includes(name));
  moveAll(
    [...stale, ...entries].flatMap((name) => [
      ...(own.has(name) ? [[join(out, name), join(trash, name)] as const] : []),
      ...(entries.includes(name) ? [[join(draft.folder, name), join(out, name)] as const] : []),
    ]),
  );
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
  ownEntries(out);
  await removeAbandonedWork(out);
  const work = fs.mkdtempSync(resolve(out, `.tagshelf-${process.pid}-`));
  try {
    for (const name of ['new', 'old', 'scratch']) fs.mkdirSync(join(work, name));
    const draft = createDraft(work, out);
    const result = await fill(draft);
    publish(draft, out, join(work, 'old'));
    return result;
  } finally {
    await remove(work);
    if (created && fs.readdirSync(out).length === 0) fs.rmdirSync(out);
  }
}
