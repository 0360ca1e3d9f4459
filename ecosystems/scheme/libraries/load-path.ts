import { posix } from 'node:path';
import type { Module } from '../../../registry/interface.js';
import { listFirst } from '../../../registry/text.js';
import { hostedRequirement } from '../../shared/hosted.js';
import { rootByName, withoutEnding } from '../../shared/modules/layout.js';
import type { PackageOrigin } from '../../shared/modules/search.js';
import { gambitLinks } from '../gambit-import.js';

/** `tide` for `(tide util)` in `util.sld`, whose name starts with a folder that its path lacks. */
function missingFolder(module: Module): string | undefined {
  const [first, ...rest] = module.name.split('/');
  const root = rootByName(module);
  const isBelow = root !== null && withoutEnding(module.path) === posix.join(root, ...rest);
  return isBelow ? first : undefined;
}

export function linksOf(modules: Module[], origin: PackageOrigin): Record<string, string> {
  const folders = modules.flatMap((module) => {
    const folder = missingFolder(module);
    return folder ? [[folder, rootByName(module) ?? ''] as const] : [];
  });
  return { ...Object.fromEntries(folders), ...gambitLinks(modules, origin) };
}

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
  const isLinked = (module: Module) => missingFolder(module) ?? hostedRequirement(module.name);
  const lost = modules.filter((module) => !isFoundByName(module) && !isLinked(module));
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
