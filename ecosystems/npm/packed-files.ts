// Which files `npm pack` takes: see "files" in npm's documentation of package.json.
import { posix } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import picomatch from 'picomatch';
import type { ReleaseFile } from '../../registry/snapshot.js';
import { decodeText } from '../../registry/text.js';
import { foldersOf } from '../shared/registries/files.js';

const NEVER =
  /^(?:node_modules\/|(?:package-lock\.json|yarn\.lock|pnpm-lock\.yaml|bun\.lockb)$)|(?:^|\/)\.npmrc$|\*/;
const ALWAYS = /^(?:package\.json|(?:readme|copying|licen[cs]e)(?:\.[^/]*[^~$/])?)$/i;
const LITTER = `.npmignore .gitignore .svn .hg CVS /.lock-wscript /.wafpickle-* /build/config.gypi
  npm-debug.log .*.swp .DS_Store ._* *.orig /archived-packages`.split(/\s+/);

export const plainPath = (path: string) => posix.join('.', path).replace(/\/$/, '');

const rulesOf = (patterns: string | string[]) => ignore({ allowRelativePaths: true }).add(patterns);

/** The last pattern that matches a file, or a folder above it, decides. */
function listedBy(patterns: string[]): (path: string) => boolean {
  const rules = patterns
    .filter((pattern) => /^!?[^!].{0,1000}$/.test(pattern))
    .map((pattern) => {
      const isNegated = pattern.startsWith('!');
      const glob = plainPath(pattern.replace(/^!/, '')).replace(/^\.$/, '**');
      const isAnywhere = isNegated && !/\/./.test(pattern);
      const options = { dot: true, nocase: true };
      return { isNegated, matches: picomatch(isAnywhere ? `**/${glob}` : glob, options) };
    });
  return (path) => {
    const places = [...foldersOf(path), path];
    return rules.findLast(({ matches }) => places.some((one) => matches(one)))?.isNegated === false;
  };
}

/** By folder, with a final slash. An `.npmignore` takes the place of its `.gitignore`. */
function ignoreFilesOf(files: ReleaseFile[]): Map<string, Ignore> {
  return new Map(
    ['.gitignore', '.npmignore'].flatMap((name) =>
      files
        .filter(({ path }) => posix.basename(path) === name)
        .map(({ path, bytes }) => [path.slice(0, -name.length), rulesOf(decodeText(bytes))]),
    ),
  );
}

/** `listed` is the manifest's `files`. `required` are those that its `main` and `bin` name. */
export function packedFiles(
  files: ReleaseFile[],
  listed: string[] | undefined,
  required: string[],
) {
  const ignoreFiles = ignoreFilesOf(files);
  if (listed) ignoreFiles.delete('');
  const [litter, isListed] = [rulesOf(LITTER), listed ? listedBy(listed) : () => true];
  const named = new Set([...required, ...(listed ?? [])].map(plainPath));

  function isIgnored(path: string): boolean {
    let ignored = litter.ignores(path);
    for (const folder of ['', ...foldersOf(path).map((one) => `${one}/`)]) {
      const verdict = ignoreFiles.get(folder)?.test(path.slice(folder.length));
      if (verdict?.ignored || verdict?.unignored) ignored = verdict.ignored;
    }
    return ignored;
  }

  return files.filter(({ path, mode }) => {
    if (mode === 'link' || NEVER.test(path)) return false;
    return ALWAYS.test(path) || named.has(path) || (isListed(path) && !isIgnored(path));
  });
}
