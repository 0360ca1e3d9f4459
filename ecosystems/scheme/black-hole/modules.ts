import { posix } from 'node:path';
import { definitionsIn } from '../../shared/modules/definitions.js';
import { isAncillary, withoutEnding } from '../../shared/modules/layout.js';
import type { SourceParser } from '../../shared/modules/parsed-file.js';
import {
  distinct,
  faultsOf,
  type ModuleSearch,
  type ModuleSystem,
} from '../../shared/modules/search.js';
import { headOf, itemsOf, restOf, textOf, textsOf, type Datum } from '../../shared/sexp/datum.js';
import { readAll } from '../../shared/sexp/read.js';
import { BUILT_IN } from '../built-in.js';
import { gambit } from '../dialects.js';

const DEFINER = /^define(?:-syntax|-macro)?$/;

function exported(item: Datum): string[] {
  if (headOf(item) !== 'rename') return textsOf([item]);
  return restOf(item).flatMap((pair) => textsOf(restOf(pair)));
}

/** A neighbour is marked `./`, since only its importer's path can make a module's name of it. */
function imported(item: Datum): string[] {
  if (item.kind === 'symbol') return [item.text.startsWith('/') ? item.text : `./${item.text}`];
  const [head, ...rest] = itemsOf(item);
  if (!head) return textsOf([item]);
  // (only: SET name…), (prefix: SET text) and their kin.
  if (head.kind === 'keyword') return rest.slice(0, 1).flatMap(imported);
  const packageName = textOf(head) ?? '';
  return rest.length > 0 ? textsOf(rest).map((one) => `${packageName}/${one}`) : [packageName];
}

const parser: SourceParser = {
  id: 'black-hole',
  parse(text) {
    const forms = readAll(text, gambit);
    const all = (head: string) => forms.filter((form) => headOf(form) === head);
    const exportForms = all('export');
    const exports =
      exportForms.length > 0
        ? exportForms.flatMap(restOf).flatMap(exported)
        : definitionsIn(forms, DEFINER);
    return [{ exports, imports: all('import').flatMap(restOf).flatMap(imported) }];
  },
};

const search: ModuleSearch = async (tree, chosen) => {
  const manifest = chosen?.manifest;
  // A broken pkgfile does not say where the sources are.
  if (!manifest) return { modules: [], faults: [] };
  const top = posix
    .normalize(`./${manifest.sourceDirectories?.[0] ?? ''}/`)
    .replace(/^\.\/$|\/$/, '');
  // `name#.scm` is a Gambit header.
  const found = await tree.walk(top, /[^#]\.scm$/, (path) => !isAncillary(path));
  const files = await tree.read(found, () => parser);
  const modules = files.flatMap(({ path, units }) => {
    const name = withoutEnding(top ? path.slice(top.length + 1) : path);
    const resolved = (one: string) => (one.startsWith('./') ? posix.join(name, '..', one) : one);
    return units.map(({ exports, imports }) => ({
      name,
      path,
      exports: distinct(exports),
      imports: distinct(imports.map(resolved)),
    }));
  });
  return { modules, faults: faultsOf(files) };
};

export const blackHoleModules: ModuleSystem = {
  sourceFiles: /\.scm$/i,
  search,
  builtIn: BUILT_IN,
  isNamespaced: true,
};
