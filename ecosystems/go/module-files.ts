// https://go.dev/ref/mod#zip-files. The hash of these files must be the one that `go` gets from git.
import type { ReleaseFile } from '../../registry/snapshot.js';
import { foldersOf } from '../shared/registries/files.js';
import { NotServed } from '../shared/registries/packer.js';

const FILE_NAME = /^[\p{L}\d!#$%&()+,.=@[\]^_{}~ -]+(?<!\.)$/u;
export const WINDOWS_DEVICE = /^(?:con|prn|aux|nul|com[1-9]|lpt[1-9])(?:\.|$)/i;
const MAX_TEXT_BYTES = 16 * 2 ** 20;

/** Before 1.24 Go measured from the wrong place, and kept the mistake so that no hash changed. */
function isVendored(path: string, isRecent: boolean): boolean {
  if (path.startsWith('vendor/'))
    return path.includes('/', 'vendor/'.length) || (isRecent && path === 'vendor/modules.txt');
  const at = path.indexOf('/vendor/');
  return at !== -1 && path.includes('/', (isRecent ? at : 0) + '/vendor/'.length);
}

function checkFiles(files: ReleaseFile[]): void {
  const refuse = (cause: string) =>
    new NotServed(cause, 'Rename or remove that file, and tag a new version.');
  const spellings = new Map([['go.mod', 'go.mod']]);
  for (const { path, bytes } of files) {
    if (!path.split('/').every((part) => FILE_NAME.test(part) && !WINDOWS_DEVICE.test(part)))
      throw refuse(`a module may not have a file named ${path}`);
    if ((path === 'LICENSE' || path === 'go.mod') && bytes.length > MAX_TEXT_BYTES)
      throw refuse(`${path} is over 16 MB`);
    for (const place of [...foldersOf(path), path]) {
      const key = place.toUpperCase().toLowerCase();
      const other = spellings.get(key) ?? place;
      if (other !== place) throw refuse(`${other} and ${place} differ only in letter case`);
      spellings.set(key, place);
    }
  }
}

/** `goVersion` is go.mod's. */
export function moduleFiles(all: ReleaseFile[], goVersion = ''): ReleaseFile[] {
  const [major = 0, minor = 0] = (goVersion.match(/\d+/g) ?? []).map(Number);
  const isRecent = major > 1 || minor >= 24;
  const modules = new Set(
    all
      .filter(({ path, mode }) => mode !== 'link' && /\/go\.mod$/i.test(path))
      .map(({ path }) => path.slice(0, -'/go.mod'.length)),
  );
  const own = all.filter(
    ({ path }) =>
      path !== '.hg_archival.txt' &&
      !isVendored(path, isRecent) &&
      !foldersOf(path).some((folder) => modules.has(folder)),
  );
  checkFiles(own);
  return own.filter(({ mode }) => mode !== 'link');
}
