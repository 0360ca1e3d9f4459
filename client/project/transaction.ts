import * as fs from 'node:fs';
import { realpath } from 'node:fs/promises';
import { dirname, join, sep } from 'node:path';
import * as z from 'zod';
import { TagshelfError } from '../../registry/errors.js';
import { isSafeName } from '../../registry/names.js';
import type { Session } from '../session.js';
import { withCacheLock } from '../store/cache.js';
import { receiptsFile } from './installed.js';

/** The new text of each file; null removes it. */
export type FileUpdates = Partial<Record<'settings' | 'lock' | 'receipts', string | null>>;

const journalSchema = z.object({
  folders: z.array(z.object({ name: z.string().refine(isSafeName), existed: z.boolean() })),
  files: z.array(
    z.object({
      file: z.enum(['settings', 'lock', 'receipts']),
      base64: z.string().nullable(),
      /** Set if the file is a link, which is then written through. */
      link: z.string().optional(),
    }),
  ),
});

const exists = (path: string) => fs.lstatSync(path, { throwIfNoEntry: false }) !== undefined;
const remove = (path: string) => fs.rmSync(path, { recursive: true, force: true });

function pathsOf(session: Session) {
  // Beside the packages, so that a rename moves one in or out.
  const work = join(session.packagesFolder, '.tagshelf-work');
  return {
    work,
    journal: join(work, 'journal.json'),
    fresh: (name: string) => join(work, 'new', name),
    old: (name: string) => join(work, 'old', name),
    installed: (name: string) => join(session.packagesFolder, name),
    settings: session.settingsFile,
    lock: session.lockFile,
    receipts: receiptsFile(session.packagesFolder),
  };
}

/** The file that a path leads to, so that a write leaves a symbolic link in place. */
export function fileBehind(path: string): string {
  if (fs.existsSync(path)) return fs.realpathSync(path);
  if (!exists(path)) return path;
  throw new TagshelfError(
    `${path} is a link to ${fs.readlinkSync(path)}, which is not there. Make that file, or remove the link.`,
  );
}

/** What only this machine knows of a link, so that a cloned journal cannot write through one. */
function linkStamp(path: string): string | undefined {
  const stats = fs.lstatSync(path, { throwIfNoEntry: false, bigint: true });
  return stats?.isSymbolicLink() ? `${stats.ino} ${stats.ctimeNs}` : undefined;
}

function replaceFile(path: string, content: string | Buffer | null): void {
  const draft = join(dirname(path), '.tagshelf-draft');
  remove(draft);
  if (content === null) return remove(path);
  try {
    const mode = fs.statSync(path, { throwIfNoEntry: false })?.mode;
    fs.writeFileSync(draft, content, { flag: 'wx', flush: true, mode });
    fs.renameSync(draft, path);
  } finally {
    remove(draft);
  }
}

function readJournal(path: string): z.infer<typeof journalSchema> {
  const text = fs.readFileSync(path, 'utf8');
  try {
    return journalSchema.parse(JSON.parse(text));
  } catch {
    throw new TagshelfError(
      `${path} is damaged, so an interrupted install cannot be undone. Delete ${dirname(path)}, then run "tagshelf install".`,
    );
  }
}

/** Undoes a change that did not reach its end, even if its process was killed. */
function rollBack(session: Session): void {
  const paths = pathsOf(session);
  // A cloned project could have links here that lead out of it.
  const isFolder = (path: string) => fs.lstatSync(path, { throwIfNoEntry: false })?.isDirectory();
  if (isFolder(paths.work) && isFolder(paths.old('')) && exists(paths.journal)) {
    const { folders, files } = readJournal(paths.journal);
    for (const { name, existed } of folders) {
      if (existed && !exists(paths.old(name))) continue;
      remove(paths.installed(name));
      if (existed) fs.renameSync(paths.old(name), paths.installed(name));
    }
    for (const { file, base64, link } of files) {
      const before = base64 === null ? null : Buffer.from(base64, 'base64');
      const path = link && link === linkStamp(paths[file]) ? fileBehind(paths[file]) : paths[file];
      const isIntact = before && fs.existsSync(path) && before.equals(fs.readFileSync(path));
      if (!isIntact) replaceFile(path, before);
    }
    remove(paths.journal);
  }
  remove(paths.work);
}

/** Synchronous, so that no signal handler runs halfway. Removing the journal commits. */
function swap(session: Session, names: string[], texts: FileUpdates): void {
  const paths = pathsOf(session);
  const changed = Object.keys(texts) as (keyof FileUpdates)[];
  // The user's two files may be links. The receipts are ours, and never follow one.
  const targetOf = (file: keyof FileUpdates) =>
    file === 'receipts' ? paths[file] : fileBehind(paths[file]);
  const journal: z.infer<typeof journalSchema> = {
    folders: names.map((name) => ({ name, existed: exists(paths.installed(name)) })),
    files: changed.map((file) => ({
      file,
      base64: fs.existsSync(targetOf(file)) ? fs.readFileSync(paths[file], 'base64') : null,
      link: file === 'receipts' ? undefined : linkStamp(paths[file]),
    })),
  };
  replaceFile(paths.journal, JSON.stringify(journal));
  for (const { name, existed } of journal.folders) {
    if (existed) fs.renameSync(paths.installed(name), paths.old(name));
    if (exists(paths.fresh(name))) fs.renameSync(paths.fresh(name), paths.installed(name));
  }
  for (const file of changed) replaceFile(targetOf(file), texts[file] ?? null);
  fs.rmSync(paths.journal);
}

/**
 * Changes the folders `names` and the project's files, all or none. `stage` builds each new folder
 * at the path that it is given; a name that it leaves out is removed.
 */
export async function transact(
  session: Session,
  names: string[],
  stage: (pathFor: (name: string) => string) => Promise<FileUpdates>,
): Promise<void> {
  const paths = pathsOf(session);
  const firstCreated = fs.mkdirSync(session.packagesFolder, { recursive: true });
  try {
    for (const folder of [paths.fresh(''), paths.old('')])
      fs.mkdirSync(folder, { recursive: true });
    const texts = await stage(paths.fresh);
    session.signal.throwIfAborted();
    swap(session, names, texts);
  } finally {
    rollBack(session);
    if (firstCreated && fs.readdirSync(session.packagesFolder).length === 0) remove(firstCreated);
  }
}

/** A cloned project could hold a link that makes an install write anywhere. */
async function refuseOutsideFolder({ project, packagesFolder, isFolderChosen }: Session) {
  const place = await realpath(packagesFolder).catch(() => null);
  if (isFolderChosen || place === null || place.startsWith(join(await realpath(project), sep)))
    return;
  throw new TagshelfError(
    `${packagesFolder} leads out of the project, to ${place}. If you mean that, set TAGSHELF_DIR to it.`,
  );
}

function refuseFileAsFolder({ packagesFolder }: Session): void {
  if (!fs.statSync(packagesFolder, { throwIfNoEntry: false })?.isFile()) return;
  throw new TagshelfError(
    `${packagesFolder} is a file, where packages need a folder. Move it away, or set TAGSHELF_DIR to another place.`,
  );
}

/** Runs `work` as the only one to change the project, after undoing what a killed run left. */
export function withProjectLock<T>(session: Session, work: () => Promise<T>): Promise<T> {
  return withCacheLock(session, session.project, async () => {
    refuseFileAsFolder(session);
    await refuseOutsideFolder(session);
    rollBack(session);
    return work();
  });
}

/** Undoes what a killed run left, so that a command that only reads never sees half a change. */
export async function recoverProject(session: Session): Promise<void> {
  if (fs.existsSync(pathsOf(session).work)) await withProjectLock(session, () => Promise.resolve());
}
