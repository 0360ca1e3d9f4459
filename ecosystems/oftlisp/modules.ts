import { assembleModules } from '../shared/modules/assemble.js';
import {
  definedName,
  definersOf,
  scanTopLevel,
  withParameters,
  type TopLevel,
} from '../shared/modules/definitions.js';
import { chooseAmong } from '../shared/modules/duplicates.js';
import { draftOf } from '../shared/modules/includes.js';
import { rootByName } from '../shared/modules/layout.js';
import type { SourceParser } from '../shared/modules/parsed-file.js';
import { faultsOf, type ModuleSearch, type ModuleSystem } from '../shared/modules/search.js';
import { DatumError, headOf, restOf, textOf, textsOf } from '../shared/sexp/datum.js';
import { SexpSource } from '../shared/sexp/source.js';
import { oftLisp } from './dialect.js';

const topLevel: TopLevel = {
  definers: new Map(
    definersOf({
      'defn intrinsics:defn': withParameters('function'),
      defmacro: withParameters('macro'),
      'def intrinsics:def': ([target]) => [{ name: definedName(target), kind: 'value' }],
    }),
  ),
  bodyOf: (form) => (headOf(form) === 'progn' ? restOf(form) : undefined),
  known: /^(?:module|import)$/,
};

const parser: SourceParser = {
  id: 'oftlisp',
  parse(text) {
    const source = new SexpSource(text, oftLisp);
    if (source.error) throw source.error;
    const { forms, definitions, definesMore } = scanTopLevel(source.forms, source, topLevel);
    const [header] = forms;
    if (!header) return [];
    const [target, ...listed] = restOf(header);
    const name = textOf(target);
    if (headOf(header) !== 'module' || name === undefined) {
      throw new DatumError('it must open with (module NAME …)', header.at);
    }
    // Among other names, or in a list, `*` is multiplication.
    const exportsAll = listed.length === 1 && textOf(listed[0]) === '*';
    const exports = exportsAll
      ? definitions.map((definition) => definition.name)
      : textsOf(listed.flatMap((item) => ('items' in item ? item.items : [item])));
    const imports = forms.flatMap((form) =>
      headOf(form) === 'import' ? textsOf(restOf(form).slice(0, 1)) : [],
    );
    return [
      { name, exports, imports, incomplete: exportsAll && definesMore, docs: { definitions } },
    ];
  },
};

const search: ModuleSearch = async (tree) => {
  const files = await tree.read(await tree.walk('src', /\.oft$/, () => true), () => parser);
  const declared = files.flatMap(({ path, units }) =>
    units.map((unit) => ({ ...unit, name: unit.name ?? '', path })),
  );
  const { chosen } = chooseAmong(declared);
  return { modules: await assembleModules(tree, chosen.map(draftOf)), faults: faultsOf(files) };
};

export const oftLispModules: ModuleSystem = {
  id: 'oftlisp',
  rootOf: rootByName,
  sourceFiles: /\.oft$/i,
  search,
};
