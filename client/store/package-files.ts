import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { posix } from 'node:path';
import { TagshelfError } from '../../registry/errors.js';
import { compareText } from '../../registry/versions.js';

export interface PackageFile {
  /** One character a byte, because a git path need not be UTF-8. Parts are joined by `/`. */
  path: string;
  kind: 'file' | 'executable' | 'link';
  /** For a link, its target. */
  bytes(): Buffer;
}

const MAX_LINKS = 40;

const onDisk = (folder: string, path: string) =>
  Buffer.concat([Buffer.from(`${folder}/`), Buffer.from(path, 'latin1')]);
const shown = (path: string) => Buffer.from(path, 'latin1').toString();

/** Every file and link under a folder. No link is followed. */
export function filesIn(folder: string, prefix = ''): PackageFile[] {
  return fs.readdirSync(onDisk(folder, prefix), 'latin1').flatMap((name): PackageFile[] => {
    const path = prefix + name;
    const place = onDisk(folder, path);
    const stats = fs.lstatSync(place);
    if (stats.isDirectory()) return filesIn(folder, `${path}/`);
    if (stats.isSymbolicLink())
      return [{ path, kind: 'link', bytes: () => fs.readlinkSync(place, 'buffer') }];
    const bytes = () => (stats.isFile() ? fs.readFileSync(place) : Buffer.alloc(0));
    return [{ path, kind: stats.mode & 0o100 ? 'executable' : 'file', bytes }];
  });
}

/** Changes with any name, content, link or executable bit. */
export function digestOf(files: PackageFile[]): string {
  const hash = createHash('sha256');
  for (const file of files.toSorted((a, b) => compareText(a.path, b.path))) {
    const bytes = file.bytes();
    hash.update(`${file.kind} ${bytes.length} ${file.path}\0`).update(bytes);
  }
  return hash.digest('hex');
}

function isUnsafe(part: string): boolean {
  // macOS ignores these invisible characters in a name, and Windows has aliases of its own.
  const seen = shown(part).replace(/[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g, '');
  if (/^(\.git|git~1)[. ]*(:|$)/i.test(seen) || /^\.{0,2}$/.test(seen)) return true;
  return process.platform === 'win32' && /[\\:]/.test(seen);
}

/** Follows a link as the system would, since `a/..` depends on where `a` leads. */
function staysInside(folder: string, link: string): boolean {
  const here: string[] = [];
  const ahead = link.split('/');
  let links = 0;
  for (let part = ahead.shift(); part !== undefined; part = ahead.shift()) {
    if (part === '..' && here.pop() === undefined) return false;
    if (/^\.{0,2}$/.test(part)) continue;
    if (isUnsafe(part)) return false;
    const target = linkTarget(onDisk(folder, [...here, part].join('/')));
    if (target === null) here.push(part);
    else if (target.startsWith('/')) return false;
    // A circle of links leads nowhere.
    else if (++links > MAX_LINKS) return true;
    else ahead.unshift(...target.split('/'));
  }
  return true;
}

function linkTarget(place: Buffer): string | null {
  try {
    return fs.readlinkSync(place, 'latin1');
  } catch {
    return null;
  }
}

/** Writes exactly these files into a new folder, and refuses any that could reach out of it. */
export function writeFiles(folder: string, files: PackageFile[]): void {
  const unsafe = files.find(({ path }) => path.split('/').some(isUnsafe));
  if (unsafe) throw new TagshelfError(`it holds the unsafe path "${shown(unsafe.path)}"`);
  // Folders first and links last, so that nothing is ever written through a link.
  for (const parent of new Set(['.', ...files.map(({ path }) => posix.dirname(path))])) {
    fs.mkdirSync(onDisk(folder, parent === '.' ? '' : parent), { recursive: true });
  }
  const links = files.filter(({ kind }) => kind === 'link');
  for (const file of [...files.filter(({ kind }) => kind !== 'link'), ...links]) {
    const place = onDisk(folder, file.path);
    if (fs.lstatSync(place, { throwIfNoEntry: false })) {
      throw new TagshelfError(`it holds two files that are both "${shown(file.path)}" here`);
    }
    const mode = file.kind === 'executable' ? 0o777 : 0o666;
    if (file.kind === 'link') fs.symlinkSync(file.bytes(), place);
    else fs.writeFileSync(place, file.bytes(), { flag: 'wx', mode });
  }
  const stray = links.find(({ path }) => !staysInside(folder, path));
  if (stray) throw new TagshelfError(`its link "${shown(stray.path)}" leads out of its folder`);
}
