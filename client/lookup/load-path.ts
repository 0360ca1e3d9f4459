import { existsSync } from 'node:fs';
import { mkdir, symlink } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { messageOf } from '../../registry/errors.js';
import { readReceipts } from '../project/installed.js';
import { identityOf, isLinked, readLock } from '../project/lock.js';
import { recoverProject } from '../project/transaction.js';
import type { Session } from '../session.js';
import { cacheKey, moveUnlessTaken, withScratch } from '../store/cache.js';

const isPlainPath = (path: string) =>
  path.split('/').every((part) => /^[^\\:]+$/.test(part) && !/^\.+$/.test(part));

/** They come from a package's own text, so none may lie outside their folder, or behind another. */
function safeLinks(links: Record<string, string>) {
  const paths = Object.keys(links).map((path) => path.toLowerCase());
  return Object.entries(links).filter(
    ([path]) =>
      isPlainPath(path) && !paths.some((other) => path.toLowerCase().startsWith(`${other}/`)),
  );
}

/** The folder is named by what it holds, so it is made once and is never out of date. */
async function folderOfLinks(session: Session, installed: string, links: [string, string][]) {
  const folder = join(session.cache, 'links', cacheKey(JSON.stringify([installed, links])));
  if (existsSync(folder)) return folder;
  await withScratch(session, async (scratch) => {
    for (const [path, target] of links) {
      await mkdir(dirname(join(scratch, path)), { recursive: true });
      await symlink(join(installed, target), join(scratch, path), 'junction');
    }
    await mkdir(dirname(folder), { recursive: true });
    await moveUnlessTaken(scratch, folder);
  });
  return folder;
}

/** A folder under development changes, so it is read each time. Only that needs the readers. */
async function linkedLoadPath(session: Session, name: string, link: string) {
  const { readLinkedFolder } = await import('../read-folder.js');
  const { loadPathOf } = await import('../../ecosystems/index.js');
  return loadPathOf((await readLinkedFolder(session, name, link)).reading);
}

/** The folders in which a language looks for the installed modules. */
export async function loadPath(session: Session): Promise<string[]> {
  await recoverProject(session);
  const lock = await readLock(session.lockFile);
  const receipts = await readReceipts(session.packagesFolder);
  const folders: string[] = [];
  const linkFolders: string[] = [];
  for (const [name, entry] of lock?.packages ?? []) {
    const receipt = receipts.get(name);
    const installed = join(session.packagesFolder, name);
    const isCurrent = existsSync(installed) && receipt?.identity === identityOf(entry);
    if (!isCurrent) {
      session.warn(`${name} is not installed as the lock has it. Run "tagshelf install".`);
    }
    const places = isLinked(entry) ? await linkedLoadPath(session, name, entry.link) : receipt;
    folders.push(...(places?.roots ?? []).map((root) => join(installed, root)));
    const links = safeLinks(places?.links ?? {});
    if (!isCurrent || links.length === 0) continue;
    try {
      linkFolders.push(await folderOfLinks(session, installed, links));
    } catch (error) {
      session.warn(
        `some modules of ${name} need links in ${session.cache}, which cannot be made: ${messageOf(error)}. Choose a cache folder that can be written.`,
      );
    }
  }
  return [...folders, ...linkFolders];
}
