import { parse, TomlError } from 'smol-toml';
import { TextError } from '../../registry/errors.js';
import { limits } from '../../registry/limits.js';
import { Mapping, type KeyPath } from './mapping.js';

/** Throws `TextError`. */
export function readToml(text: string): Mapping {
  if (text.trim() === '') throw new TextError('the file is empty', 1, 1);
  try {
    const value = parse(text, { maxDepth: limits.nesting, integersAsBigInt: 'asNeeded' });
    return new Mapping(value, (path) => lineOf(text, path));
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const cause = error.message.replace(/^Invalid TOML document: |\n[^]*/g, '');
    throw new TextError(cause, error.line, error.column);
  }
}

/** The parser keeps no places, so this finds `key =` under `[table]`, as nearly all are written. */
function lineOf(text: string, path: KeyPath): number | undefined {
  let table = '';
  for (const [at, line] of text.split('\n').entries()) {
    const bare = line.slice(0, 200).replace(/["'\s]/g, '');
    const header = /^\[+([^\]]*)/.exec(bare)?.[1];
    table = header ?? table;
    const place = header ?? [table, bare.split('=')[0]].filter(Boolean).join('.');
    if (place === path.join('.')) return at + 1;
  }
  return undefined;
}
