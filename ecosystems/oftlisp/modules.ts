import { definitionsIn } from '../shared/modules/definitions.js';
import { chooseAmong } from '../shared/modules/duplicates.js';
import type { SourceParser } from '../shared/modules/parsed-file.js';
import {
  distinct,
  faultsOf,
  type ModuleSearch,
  type ModuleSystem,
} from '../shared/modules/search.js';
import { DatumError, headOf, restOf, textOf, textsOf } from '../shared/sexp/datum.js';
import { readAll } from '../shared/sexp/read.js';
import { oftLisp } from './dialect.js';

const parser: SourceParser = {
  id: 'oftlisp',
  parse(text) {
    const forms = readAll(text, oftLisp);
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
      ? definitionsIn(forms, /^(?:intrinsics:)?def/)
      : textsOf(listed.flatMap((item) => ('items' in item ? item.items : [item])));
    const imports = forms.flatMap((form) =>
      headOf(form) === 'import' ? textsOf(restOf(form).slice(0, 1)) : [],
    );
    return [{ name, exports: distinct(exports), imports: distinct(imports) }];
  },
};

const search: ModuleSearch = async (tree) => {
  const files = await tree.read(await tree.walk('src', /\.oft$/, () => true), () => parser);
  const declared = files.flatMap(({ path, units }) =>
    units.map(({ name = '', exports, imports }) => ({ name, path, exports, imports })),
  );
  const { chosen } = chooseAmong(declared);
  return { modules: chosen, faults: faultsOf(files) };
};

export const oftLispModules: ModuleSystem = { sourceFiles: /\.oft$/i, search };
