// The one judgement of whether a release can be installed, and of which files it then has.
import { posix } from 'node:path';
import { limits } from '../registry/limits.js';
import { groupBy } from '../registry/maps.js';
import { count } from '../registry/text.js';

/** A file or a symbolic link. A git path need not be UTF-8, so it may be given as bytes. */
export interface PathEntry {
  path: string | Uint8Array;
  linkTarget?: string | Uint8Array;
  size?: number;
}

export interface InstallObstacle {
  kind: 'unsafe-path' | 'duplicate-path' | 'escaping-link' | 'too-large' | 'no-folder';
  path: string;
}

export interface PackageSelection<T> {
  /** Each `path` starts from the package's folder. */
  files: { path: Buffer; entry: T }[];
  /** Links out of that folder with nothing to copy: they lead nowhere, or to a folder above them. */
  droppedLinks: string[];
}

/** Linux gives up after as many: path_resolution(7). */
const MAX_LINKS = 40;
export const MAX_PATH_LENGTH = 4096;

// Paths are compared one character a byte, so that no two of them decode to the same text.
const toBytes = (path: string | Uint8Array) => Buffer.from(path).toString('latin1');
const toText = (bytes: string) => Buffer.from(bytes, 'latin1').toString();

const obstacle = (kind: InstallObstacle['kind'], path: string) => ({ kind, path: toText(path) });

/** Completes a sentence about a release, as in "it holds …". */
export function describeObstacle({ kind, path }: InstallObstacle): string {
  const megabytes = limits.archiveBytes / 2 ** 20;
  return {
    'unsafe-path': `holds the unsafe path "${path}"`,
    'duplicate-path': `holds two files that are both "${path}"`,
    'escaping-link': `holds the link "${path}", which leads out of its folder`,
    'too-large': `is over the limit of ${megabytes} MB and ${count(limits.archiveFiles, 'file')}`,
    'no-folder': `has no folder "${path}"`,
  }[kind];
}

interface TreeLayout {
  folders: Set<string>;
  links: Map<string, string>;
}

function layoutOf(entries: PathEntry[]): TreeLayout {
  const folders = new Set<string>();
  const links = new Map<string, string>();
  for (const entry of entries) {
    const path = toBytes(entry.path);
    if (entry.linkTarget !== undefined) links.set(path, toBytes(entry.linkTarget));
    for (let up = posix.dirname(path); up !== '.' && !folders.has(up); up = posix.dirname(up)) {
      folders.add(up);
    }
  }
  return { folders, links };
}

/** The first reason why these files cannot be written safely into a new folder; null if none. */
export function findInstallObstacle(entries: PathEntry[]): InstallObstacle | null {
  const files = new Set<string>();
  for (const path of entries.map((entry) => toBytes(entry.path))) {
    if (path.split('/').some(isUnsafeName)) return obstacle('unsafe-path', path);
    if (files.has(path)) return obstacle('duplicate-path', path);
    files.add(path);
  }
  const layout = layoutOf(entries);
  for (const path of files) if (layout.folders.has(path)) return obstacle('duplicate-path', path);
  for (const path of layout.links.keys())
    if (!followLink(path, layout)) return obstacle('escaping-link', path);
  const bytes = entries.reduce((sum, { size = 0 }) => sum + size, 0);
  const isTooLarge = files.size > limits.archiveFiles || bytes > limits.archiveBytes;
  return isTooLarge ? obstacle('too-large', '') : null;
}

/**
 * The files that the package in `directory` of a repository installs, or why it cannot be
 * installed. A link that leaves the folder but not the repository, such as `LICENSE ->
 * ../../LICENSE`, becomes a copy of its target. Nothing else outside the folder counts.
 */
export function selectPackageFiles<T extends PathEntry>(
  entries: T[],
  directory = '',
): PackageSelection<T> | InstallObstacle {
  const selection = directory
    ? selectMemberFiles(entries, toBytes(directory))
    : {
        files: entries.map((entry) => ({ path: Buffer.from(entry.path), entry })),
        droppedLinks: [],
      };
  if ('kind' in selection) return selection;
  const placed = selection.files.map(({ path, entry }) => ({ ...entry, path }));
  return findInstallObstacle(placed) ?? selection;
}

function selectMemberFiles<T extends PathEntry>(
  entries: T[],
  directory: string,
): PackageSelection<T> | InstallObstacle {
  const layout = layoutOf(entries);
  if (!layout.folders.has(directory)) return obstacle('no-folder', directory);
  const byPath = new Map(entries.map((entry) => [toBytes(entry.path), entry]));
  const children = groupBy([...byPath.keys(), ...layout.folders], (path) => [posix.dirname(path)]);
  const selection: PackageSelection<T> = { files: [], droppedLinks: [] };
  const memberDepth = directory.split('/').length;
  // `from` is in the repository and `to` in the package. `via` holds the links that led there.
  const pending = [{ from: directory, to: '', via: new Array<string>() }];
  for (const { from, to, via } of pending) {
    // Folders count too, since links to them can multiply without ever reaching a file.
    if (pending.length > 2 * limits.archiveFiles) return obstacle('too-large', '');
    const entry = byPath.get(from);
    if (!entry) {
      for (const child of children.get(from) ?? [])
        pending.push({ from: child, to: (to && `${to}/`) + child.slice(from.length + 1), via });
      continue;
    }
    const link = layout.links.has(from) ? followLink(from, layout) : undefined;
    if (link === null) return obstacle('escaping-link', to);
    if (!link || (via.length === 0 && link.leastDepth >= memberDepth)) {
      selection.files.push({ path: Buffer.from(to, 'latin1'), entry });
      continue;
    }
    const { end } = link;
    const links = [...via, from];
    const isThere = end !== null && (byPath.has(end) || layout.folders.has(end));
    if (isThere && !links.some((one) => one.startsWith(`${end}/`)))
      pending.push({ from: end, to, via: links });
    else selection.droppedLinks.push(toText(to));
  }
  return selection;
}

/** Git refuses the same aliases of `.git`: `core.protectHFS` and `core.protectNTFS` in git-config(1). */
function isUnsafeName(bytes: string): boolean {
  const name = toText(bytes).replace(/[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g, '');
  if (/^(\.git|git~1)[. ]*(:|$)/i.test(name) || /^\.{0,2}$/.test(name)) return true;
  return process.platform === 'win32' && /[\\:]/.test(name);
}

/**
 * Follows a link as the system would, since two links that each look harmless can climb out. Null
 * if it does. `end` is the path that it reaches, and `leastDepth` how near the root it climbs.
 */
function followLink(link: string, { folders, links }: TreeLayout) {
  const here: string[] = [];
  const ahead = link.split('/');
  let followed = 0;
  let leastDepth = Infinity;
  for (let name = ahead.shift(); name !== undefined; name = ahead.shift()) {
    if (name === '..') {
      if (here.pop() === undefined) return null;
      leastDepth = Math.min(leastDepth, here.length);
    }
    if (/^\.{0,2}$/.test(name)) continue;
    const path = [...here, name].join('/');
    const target = links.get(path);
    if (folders.has(path)) {
      here.push(name);
    } else if (target !== undefined && ++followed <= MAX_LINKS) {
      const leavesOnWindows = /^(\\|[a-z]:)|\.\.\\|\\\.\./i.test(target);
      if (target.startsWith('/') || leavesOnWindows || target.length > MAX_PATH_LENGTH) return null;
      ahead.unshift(...target.split('/'));
    } else {
      // The walk ends here, but a file system that ignores case might go on.
      const rest = ahead.filter((next) => next !== '' && next !== '.');
      if ([name, ...rest].some(isUnsafeName)) return null;
      return { end: rest.length === 0 && target === undefined ? path : null, leastDepth };
    }
  }
  return { end: here.join('/'), leastDepth };
}
