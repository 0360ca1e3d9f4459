import { realpath, symlink } from 'node:fs/promises';
import { isAbsolute, join, relative, resolve } from 'node:path';
import { loadPathOf, loadWarningOf } from '../../ecosystems/index.js';
import { listFirst } from '../../registry/text.js';
import { compareText } from '../../registry/versions.js';
import type { InstallOptions } from '../options.js';
import {
  fingerprintsOf,
  formatReceipts,
  readReceipts,
  type Receipt,
} from '../project/installed.js';
import {
  formatLock,
  identityOf,
  isLinked,
  labelOf,
  refsOf,
  type LockEntry,
} from '../project/lock.js';
import { textWithDependencies } from '../project/settings.js';
import { transact, type FileUpdates } from '../project/transaction.js';
import { readFolder } from '../read-folder.js';
import type { InstallRequest } from '../resolve/recall-lock.js';
import type { Session } from '../session.js';
import { digestOf, filesIn, isLfsPointer, shownPath, writeFiles } from '../store/package-files.js';
import type { CachedPackage } from '../store/store.js';
import { download } from './download.js';
import { nextLock } from './next-lock.js';
import { planSteps } from './plan.js';
import { withLockSources, type Project } from './project.js';
import { warnOfUnmetDependencies, warnOfMajorUpdates, warnOfNewPins } from './warnings.js';

/** A folder that was written or removed. The versions are as `list` shows them. */
export interface PackageChange {
  name: string;
  /** Null if it was not installed. */
  from: string | null;
  /** Null if it was removed. */
  to: string | null;
}

export interface InstallResult {
  changes: PackageChange[];
  /** How many packages the project has now. */
  total: number;
}

async function stage(
  session: Session,
  [name, entry]: [string, LockEntry],
  path: string,
  stored: CachedPackage | undefined,
): Promise<Receipt> {
  const described = { identity: identityOf(entry), label: labelOf(entry) };
  if (isLinked(entry)) {
    // A relative link survives a move of the folder that holds both ends.
    const target = await realpath(resolve(session.project, entry.link));
    const from = await realpath(session.packagesFolder);
    const isRelative = !isAbsolute(entry.link) && process.platform !== 'win32';
    await symlink(isRelative ? relative(from, target) : target, path, 'junction');
    return { ...described, digest: null, roots: [] };
  }
  if (!stored) throw new RangeError(`${name} was not downloaded`);
  if (stored.submodules.length > 0) {
    session.warn(`${name} has submodules, which are not fetched: ${listFirst(stored.submodules)}.`);
  }
  if (stored.droppedLinks.length > 0) {
    const links = listFirst(stored.droppedLinks);
    session.warn(
      `${name} has links out of its folder that cannot be copied, and are left out: ${links}.`,
    );
  }
  writeFiles(path, filesIn(stored.folder));
  const files = filesIn(path);
  const pointers = files.filter(isLfsPointer).map((file) => shownPath(file.path));
  if (pointers.length > 0) {
    session.warn(
      `${name} keeps files in Git LFS, and only their pointers are installed: ${listFirst(pointers)}. If you need them, clone it with git-lfs and install that folder.`,
    );
  }
  const url = entry.commit && entry.url;
  const reading = await readFolder(path, name, url);
  const warning = await loadWarningOf(
    reading,
    relative(session.cwd, join(session.packagesFolder, name)),
  );
  if (warning) session.warn(`in ${name}, ${warning}`);
  const loadPath = await loadPathOf(reading, {
    url,
    refs: refsOf(entry),
    directory: entry.directory,
  });
  return { ...described, digest: digestOf(files), files: fingerprintsOf(files), ...loadPath };
}

/** Solves, downloads, and only then changes the project, all at once. */
export async function apply(
  session: Session,
  project: Project,
  request: InstallRequest,
  { frozen, force }: InstallOptions,
): Promise<InstallResult> {
  const { lock, specs } = await nextLock(session, project, request, frozen);
  const before = await readReceipts(session.packagesFolder);
  const plan = () => planSteps(session, { before: project.lock, after: lock }, before, force);
  const steps = await plan();
  const pinned = steps.flatMap(({ name, entry }) =>
    entry && !isLinked(entry) ? [[name, entry] as const] : [],
  );
  const stored = await download(session, withLockSources(session, project), new Map(pinned), specs);

  warnOfNewPins(session, project.lock, lock);
  warnOfMajorUpdates(session, project.lock, lock, specs);
  const names = steps.map(({ name }) => name);
  warnOfUnmetDependencies(session, project.lock, lock, names);

  const texts: FileUpdates = {};
  const settings = textWithDependencies(project.settings, specs);
  const isWorthLocking = project.lock ?? (lock.packages.size > 0 || lock.manifest.length > 0);
  const lockText = formatLock(lock);
  if (!frozen && settings !== project.settings.text) texts.settings = settings;
  if (!frozen && isWorthLocking && lockText !== (project.lock && formatLock(project.lock)))
    texts.lock = lockText.replaceAll('\n', project.lock?.lineEnd ?? '\n');

  const after = new Map(before);
  if (steps.length > 0 || Object.keys(texts).length > 0) {
    await transact(session, names, async (pathFor) => {
      for (const { name, entry } of steps) {
        session.signal.throwIfAborted();
        if (!entry) after.delete(name);
        else after.set(name, await stage(session, [name, entry], pathFor(name), stored.get(name)));
      }
      // The user may have edited a package while the downloads ran.
      if (pinned.length > 0) await plan();
      return { ...texts, receipts: after.size > 0 ? formatReceipts(after) : null };
    });
  }
  const changes = names
    .map((name) => ({
      name,
      from: before.get(name)?.label ?? null,
      to: after.get(name)?.label ?? null,
    }))
    .filter(({ from, to }) => (from ?? to) !== null)
    .sort((a, b) => compareText(a.name, b.name));
  return { changes, total: lock.packages.size };
}
