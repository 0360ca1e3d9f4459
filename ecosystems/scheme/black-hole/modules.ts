import { posix } from 'node:path';
import { assembleModules } from '../../shared/modules/assemble.js';
import { scanTopLevel } from '../../shared/modules/definitions.js';
import { draftOf } from '../../shared/modules/includes.js';
import { folderPath, isAncillary, rootByName, withoutEnding } from '../../shared/modules/layout.js';
import type { SourceParser } from '../../shared/modules/parsed-file.js';
import { faultsOf, type ModuleSearch, type ModuleSystem } from '../../shared/modules/search.js';
import { headOf, itemsOf, restOf, textOf, textsOf, type Datum } from '../../shared/sexp/datum.js';
import { SexpSource } from '../../shared/sexp/source.js';
import { BUILT_IN } from '../built-in.js';
import { gambit } from '../dialects.js';
import { includedParser } from '../libraries/implementations.js';
import { schemeTopLevel } from '../libraries/top-level.js';

/** The names outside and inside. */
function exported(item: Datum): [string, string][] {
  const pairs = headOf(item) === 'rename' ? restOf(item).map(itemsOf) : [[item, item]];
  return pairs.map(([inner, outer]) => [textOf(outer) ?? '', textOf(inner) ?? '']);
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
    const source = new SexpSource(text, gambit);
    if (source.error) throw source.error;
    const body = scanTopLevel(source.forms, source, schemeTopLevel);
    const listed = body.under('export');
    const exportsAll = !body.forms.some((form) => headOf(form) === 'export');
    const isReexport = (item: Datum) => headOf(item) === 're-export';
    const renames = listed.flatMap(exported);
    return [
      {
        exports: exportsAll ? body.defines : renames.map(([outer]) => outer).filter(Boolean),
        imports: body.under('import').flatMap(imported),
        incomplete: exportsAll ? body.definesMore : listed.some(isReexport),
        exportsAll,
        sources: exportsAll
          ? textsOf(body.under('include')).filter((name) => !/^~~|#\.scm$/.test(name))
          : [],
        docs: { definitions: body.definitions, renames, bodies: textsOf(body.under('include')) },
      },
    ];
  },
};

const search: ModuleSearch = async (tree, chosen) => {
  const manifest = chosen?.manifest;
  // A broken pkgfile does not say where the sources are.
  if (!manifest) return { modules: [], faults: [] };
  const top = folderPath(manifest.sourceDirectories?.[0] ?? '');
  // `name#.scm` is a Gambit header.
  const found = await tree.walk(top, /[^#]\.scm$/, (path) => !isAncillary(path));
  const files = await tree.read(found, () => parser);
  const drafts = files.flatMap(({ path, units }) => {
    const name = withoutEnding(top ? path.slice(top.length + 1) : path);
    const resolved = (one: string) => (one.startsWith('./') ? posix.join(name, '..', one) : one);
    return units.map((unit) =>
      draftOf({ ...unit, name, path, imports: unit.imports.map(resolved) }),
    );
  });
  return { modules: await assembleModules(tree, drafts, includedParser), faults: faultsOf(files) };
};

export const blackHoleModules: ModuleSystem = {
  id: 'black-hole',
  rootOf: rootByName,
  sourceFiles: /\.scm$/i,
  search,
  builtIn: BUILT_IN,
};
