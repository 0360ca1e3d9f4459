import { posix } from 'node:path';
import type { Entry } from '../../../registry/snapshot.js';
import { compareText } from '../../../registry/versions.js';

const ANCILLARY =
  /^(?:\..*|docs?|documentation|examples?|samples?|tests?|testsuite|bench|benchmarks?|node_modules|vendor|third[-_]party|old|attic)$/i;
const OUTPUT_AT_ROOT = /^(?:dist|build|target|assets|static|public|images|debian|_site)$/i;
const OTHER_SOURCE = /\.(?:[cm]?[jt]sx?|py|rb|php|go|rs|java|kt|cs|swift|hs|exs?|html|css)$/i;
const OTHER_MANIFEST = /^go\.mod$|\.(?:cabal|sln|csproj)$/;

/** Whether a folder holds documentation, examples, tests, build output or other people's code. */
export function isAncillary(path: string): boolean {
  return ANCILLARY.test(posix.basename(path)) || OUTPUT_AT_ROOT.test(path);
}

/** Whether a root with none of our manifests has another language's, and no sources of ours. */
export function isOtherLanguage(root: Entry[], isSource: (name: string) => boolean): boolean {
  const names = root.map(({ name }) => name);
  return names.some((name) => OTHER_MANIFEST.test(name)) && !names.some(isSource);
}

/** A folder's source files and subfolders; nothing, if it is plainly of another language. */
export function searchableEntries(
  entries: Entry[],
  isRoot: boolean,
  isSource: (name: string) => boolean,
): Entry[] {
  const visible = entries.filter(({ name, kind }) => !name.startsWith('.') && kind !== 'submodule');
  const files = visible.filter(({ kind }) => kind !== 'folder');
  const sources = files.filter(({ name }) => isSource(name));
  const others = files.filter(({ name }) => OTHER_SOURCE.test(name));
  if (!isRoot && sources.length === 0 && others.length >= 3) return [];
  return [...sources, ...visible.filter(({ kind }) => kind === 'folder')]
    .map(({ name, kind, id, size }) => ({ name, kind, id, size }))
    .sort((a, b) => compareText(a.name, b.name));
}

export const withoutEnding = (path: string) => path.replace(/\.[^./]*$/, '');

/** `a/b` for `a/b.sld`, `lib/a/b.sld` and `src/a/b.sld`. */
export const nameByPath = (path: string) => withoutEnding(path).replace(/^(?:lib|src)\//, '');

/** `src` for `./src/`, and `''` for the root. */
export const folderPath = (written: string) =>
  posix.normalize(`./${written}/`).replace(/^\.\/$|\/$/, '');

/** The folder that a module's name starts from: `src` for `a/b` in `src/a/b.sld` or `src/a/b/b.sld`. */
export function rootByName({ name, path }: { name: string; path: string }): string | null {
  const parts = name.split('/');
  const place = withoutEnding(path).split('/');
  const endsWith = (tail: string[]) => place.slice(-tail.length).join('/') === tail.join('/');
  // A name may also start with its package's, or with a host, an owner and a repository.
  const tail = [parts, [...parts, ...parts.slice(-1)], parts.slice(1), parts.slice(3)].find(
    (candidate) => candidate.length > 0 && endsWith(candidate),
  );
  return tail ? place.slice(0, -tail.length).join('/') : null;
}

/** A file of tests that is not in a folder of them. */
export const isTestFile = (path: string) => /(?:^|[-/.])(?:tests?|t\/.*)\.\w+$/i.test(path);
