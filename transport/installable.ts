import { posix } from 'node:path';

/** A file or a symbolic link. A git path need not be UTF-8, so it may be given as bytes. */
interface PathEntry {
  path: string | Uint8Array;
  linkTarget?: string | Uint8Array;
}

export interface InstallObstacle {
  kind: 'unsafe-path' | 'duplicate-path' | 'escaping-link';
  path: string;
}

/** Linux gives up after as many: path_resolution(7). */
const MAX_LINKS = 40;
const MAX_PATH_LENGTH = 4096;

// Paths are compared one character a byte, so that no two of them decode to the same text.
const toBytes = (path: string | Uint8Array) => Buffer.from(path).toString('latin1');
const toText = (bytes: string) => Buffer.from(bytes, 'latin1').toString();

/** The first reason why these files cannot be written safely into a new folder; null if none. */
export function findInstallObstacle(entries: PathEntry[]): InstallObstacle | null {
  const files = new Set<string>();
  const folders = new Set<string>();
  const links = new Map<string, string>();
  const obstacle = (kind: InstallObstacle['kind'], path: string) => ({ kind, path: toText(path) });
  for (const entry of entries) {
    const path = toBytes(entry.path);
    if (path.split('/').some(isUnsafeName)) return obstacle('unsafe-path', path);
    if (files.has(path)) return obstacle('duplicate-path', path);
    files.add(path);
    if (entry.linkTarget !== undefined) links.set(path, toBytes(entry.linkTarget));
    for (let up = posix.dirname(path); up !== '.' && !folders.has(up); up = posix.dirname(up)) {
      folders.add(up);
    }
  }
  for (const path of files) if (folders.has(path)) return obstacle('duplicate-path', path);
  for (const path of links.keys()) {
    if (escapes(path, folders, links)) return obstacle('escaping-link', path);
  }
  return null;
}

/** Git refuses the same aliases of `.git`: `core.protectHFS` and `core.protectNTFS` in git-config(1). */
function isUnsafeName(bytes: string): boolean {
  const name = toText(bytes).replace(/[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g, '');
  if (/^(\.git|git~1)[. ]*(:|$)/i.test(name) || /^\.{0,2}$/.test(name)) return true;
  return process.platform === 'win32' && /[\\:]/.test(name);
}

/** Follows a link as the system would, since two links that each look harmless can climb out. */
function escapes(link: string, folders: Set<string>, links: Map<string, string>): boolean {
  const here: string[] = [];
  const ahead = link.split('/');
  let followed = 0;
  for (let name = ahead.shift(); name !== undefined; name = ahead.shift()) {
    if (name === '..' && here.pop() === undefined) return true;
    if (/^\.{0,2}$/.test(name)) continue;
    const path = [...here, name].join('/');
    const target = links.get(path);
    if (folders.has(path)) {
      here.push(name);
    } else if (target !== undefined && ++followed <= MAX_LINKS) {
      const leavesOnWindows = /^(\\|[a-z]:)|\.\.\\|\\\.\./i.test(target);
      if (target.startsWith('/') || leavesOnWindows || target.length > MAX_PATH_LENGTH) return true;
      ahead.unshift(...target.split('/'));
    } else {
      // The walk ends here, but a file system that ignores case might go on.
      return [name, ...ahead].some((next) => next !== '' && next !== '.' && isUnsafeName(next));
    }
  }
  return false;
}
