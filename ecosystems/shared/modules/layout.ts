import { posix } from 'node:path';
import type { Entry } from '../../../registry/snapshot.js';
import { compareText } from '../../../registry/versions.js';

const ASIDE =
  /^(?:\..*|docs?|documentation|examples?|samples?|tests?|testsuite|bench|benchmarks?|node_modules|vendor|third[-_]party|old|attic)$/i;
const OUTPUT_AT_ROOT = /^(?:dist|build|target|assets|static|public|images|debian|_site)$/i;
const SOURCE = /\.(?:sld|sls|scm|oft|typer)$/i;
const OTHER_SOURCE = /\.(?:[cm]?[jt]sx?|py|rb|php|go|rs|java|kt|cs|swift|hs|exs?|html|css)$/i;
const OTHER_MANIFEST =
  /^(?:go\.mod|pyproject\.toml|setup\.py|pom\.xml|build\.gradle(?:\.kts)?|mix\.exs|pubspec\.yaml|Package\.swift|project\.clj|deps\.edn|.*\.(?:gemspec|cabal|sln|csproj))$/;

/** Whether a folder holds documentation, examples, tests, build output or other people's code. */
export function isAside(path: string): boolean {
  return ASIDE.test(posix.basename(path)) || OUTPUT_AT_ROOT.test(path);
}

/** Whether a root with none of our manifests has another language's, and no sources of ours. */
export function isOtherLanguage(root: Entry[]): boolean {
  const has = (pattern: RegExp) => root.some(({ name }) => pattern.test(name));
  return has(OTHER_MANIFEST) && !has(SOURCE);
}

/** A folder's source files and subfolders; nothing, if it is plainly of another language. */
export function worthKeeping(entries: Entry[], isRoot: boolean): Entry[] {
  const visible = entries.filter(({ name, kind }) => !name.startsWith('.') && kind !== 'submodule');
  const files = visible.filter(({ kind }) => kind !== 'folder');
  const sources = files.filter(({ name }) => SOURCE.test(name));
  const others = files.filter(({ name }) => OTHER_SOURCE.test(name));
  if (!isRoot && sources.length === 0 && others.length >= 3) return [];
  return [...sources, ...visible.filter(({ kind }) => kind === 'folder')]
    .map(({ name, kind, id, size }) => ({ name, kind, id, size }))
    .sort((a, b) => compareText(a.name, b.name));
}

export const withoutEnding = (path: string) => path.replace(/\.[^./]*$/, '');

/** `a/b` for `a/b.sld`, `lib/a/b.sld` and `src/a/b.sld`. */
export const nameByPath = (path: string) => withoutEnding(path).replace(/^(?:lib|src)\//, '');
