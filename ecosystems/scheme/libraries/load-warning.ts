import type { Module } from '../../../registry/interface.js';
import { listFirst } from '../../../registry/text.js';

/** Without the ways in which implementations spell a name in a path: `srfi/%3a1`, `srfi/srfi-1`. */
const comparable = (name: string) =>
  `/${name}`
    .toLowerCase()
    .replace(/%([0-7][\da-f])/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
    .replace(/\/srfi\/(?::|srfi-)/, '/srfi/');

function isFoundByName({ name, path }: Module): boolean {
  // A lone name in such a file is mostly CHICKEN's, whose modules are compiled and then installed.
  if (!/\.(?:sld|sls)$/.test(path) && !name.includes('/')) return true;
  // R6RS has `tide.guile.sls` for one implementation.
  const file = path.replace(/(?:\.[a-z]+(?=\.sls$))?\.\w+$/, '');
  return comparable(file).endsWith(comparable(name));
}

export function loadWarning(modules: Module[], folder: string): string | undefined {
  const lost = modules.filter((module) => !isFoundByName(module));
  const [first] = lost;
  if (!first) return undefined;
  const names = listFirst(
    lost.map(({ name }) => `(${name.replaceAll('/', ' ')})`),
    3,
  );
  const are =
    lost.length > 1
      ? 'are not at the paths that their names give'
      : 'is not at the path that its name gives';
  return `${names} ${are}, so your Scheme may need the file loaded before the import, as in "guile --r7rs -l ${folder}/${first.path}".`;
}
