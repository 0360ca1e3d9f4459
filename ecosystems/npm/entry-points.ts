import { posix } from 'node:path';
import { isMapping } from '../shared/mapping.js';
import { plainPath } from './packed-files.js';

export type PackageJson = Record<string, unknown>;

const MAIN_ENDINGS = ['', '.js', '.json', '.node', '/index.js', '/index.json', '/package.json'];

const stringsIn = (value: unknown): string[] => (typeof value === 'string' ? [value] : []);

/** The commands and their files. */
export function binsOf(
  { name, bin, directories }: PackageJson,
  paths: string[],
): Record<string, string> {
  if (typeof bin === 'string') return { [posix.basename(String(name))]: bin };
  if (isMapping(bin))
    return Object.fromEntries(
      Object.entries(bin).flatMap(([command, path]) =>
        stringsIn(path).map((one) => [command, one]),
      ),
    );
  const [folder] = stringsIn(isMapping(directories) && directories.bin).map(plainPath);
  const files = Array.isArray(bin)
    ? bin.flatMap(stringsIn)
    : paths.filter((path) => folder && path.startsWith(`${folder}/`));
  return Object.fromEntries(files.map((path) => [posix.basename(path), path]));
}

/** A package runs without its types. Of a list, Node takes the first. */
function exportedBy(exports: unknown): string[] {
  if (Array.isArray(exports)) return exportedBy(exports[0]);
  if (!isMapping(exports)) return stringsIn(exports);
  return Object.entries(exports).flatMap(([key, target]) =>
    key.startsWith('types') ? [] : exportedBy(target),
  );
}

function isExported(target: string, paths: string[]): boolean {
  const [start = '', ...rest] = posix.join('.', target.replace(/\/$/, '/*')).split('*');
  const end = rest.at(-1);
  if (end === undefined) return paths.includes(start);
  return paths.some((path) => path.startsWith(start) && path.endsWith(end));
}

/** The files through which a package is used, and whether each is among `paths`. */
export function entryPoints(manifest: PackageJson, paths: string[]): Map<string, boolean> {
  const bins = Object.values(binsOf(manifest, paths)).map(plainPath);
  const exported = exportedBy(manifest.exports);
  // `npm init` writes this main into packages that are only a command.
  const isUnused = (main: string) =>
    exported.length > 0 || (main === 'index.js' && bins.length > 0);
  const mains = stringsIn(manifest.main || undefined)
    .map(plainPath)
    .filter((main) => !isUnused(main));
  const resolves = (main: string) =>
    MAIN_ENDINGS.some((ending) => paths.includes(plainPath(main + ending)));
  return new Map([
    ...mains.map((main) => [main, resolves(main)] as const),
    ...exported.map((target) => [plainPath(target), isExported(target, paths)] as const),
    ...bins.map((bin) => [bin, paths.includes(bin)] as const),
  ]);
}
