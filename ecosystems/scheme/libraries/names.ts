import { nearest } from '../../../registry/names.js';
import { nameByPath } from '../../shared/modules/layout.js';

const FOR_ONE_IMPLEMENTATION =
  /(?:^|\/)(?:chez|chibi|chicken|cyclone|gambit|gauche|guile|kawa|larceny|mit|racket|sagittarius)\//;

/** `a/b` for `a/b.sld` and for `a/b/b.sld`. */
const importedAs = (path: string) => nameByPath(path).replace(/(?<=^|\/)([^/]+)\/\1$/, '$1');

const numbersIn = (name: string) => name.replace(/\D/g, '');

function isTypoFor(name: string, meant: string): boolean {
  const isPlain = meant.length >= 6 && /^[a-z\d/-]+$/.test(meant);
  const isAsDeep = name.split('/').length === meant.split('/').length;
  const isAlike = isPlain && isAsDeep && numbersIn(name) === numbersIn(meant);
  return isAlike && Boolean(nearest(name, [meant], 1));
}

/**
 * A library is loaded by its path, and Gambit never looks at the name that it declares. So the path
 * names one whose own name is misspelt, or is so short that another file has it too.
 */
export function namedForImport<T extends { name: string; path: string }>(libraries: T[]): T[] {
  const places = new Map<string, Set<string>>();
  const perFile = new Map<string, number>();
  for (const { name, path } of libraries) {
    places.set(name, (places.get(name) ?? new Set<string>()).add(importedAs(path)));
    perFile.set(path, (perFile.get(path) ?? 0) + 1);
  }
  return libraries.map((library) => {
    const { name, path } = library;
    const meant = importedAs(path);
    if (name === meant || !path.endsWith('.sld') || perFile.get(path) !== 1) return library;
    const isShared = (places.get(name)?.size ?? 0) > 1 && !FOR_ONE_IMPLEMENTATION.test(path);
    const isTooShort = isShared && meant.endsWith(`/${name}`);
    return isTooShort || isTypoFor(name, meant) ? { ...library, name: meant } : library;
  });
}
