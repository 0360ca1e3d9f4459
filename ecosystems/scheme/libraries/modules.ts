import { posix } from 'node:path';
import { chooseAmong } from '../../shared/modules/duplicates.js';
import { isAncillary, nameByPath, withoutEnding } from '../../shared/modules/layout.js';
import type { SourceParser } from '../../shared/modules/parsed-file.js';
import { faultsOf, type ModuleSearch, type ModuleSystem } from '../../shared/modules/search.js';
import { BUILT_IN } from '../built-in.js';
import { libraryParser, programParser } from './forms.js';
import { withIncludes } from './includes.js';
import { namedForImport } from './names.js';
import { typerParser } from './typer.js';

function parserOf(path: string): SourceParser {
  if (/\.typer$/i.test(path)) return typerParser;
  return /\.scm$/i.test(path) ? programParser : libraryParser;
}

/** R7RS and R6RS libraries. Typer's files need no manifest either, so they share the walk. */
const search: ModuleSearch = async (tree, manifest, packageName) => {
  // The package `images` keeps its libraries in images/.
  const enters = (path: string) => !isAncillary(path) || posix.basename(path) === packageName;
  const found = await tree.walk('', /[^#]\.(?:sld|sls|scm|typer)$/i, enters);
  const paths = new Set(found.map(({ path }) => path));
  // Beside `tide.sld`, `tide.scm` is its body.
  const isBody = (path: string) => path.endsWith('.scm') && paths.has(`${withoutEnding(path)}.sld`);
  const wanted = found.filter(({ path }) => !isBody(path) && path !== manifest?.name);
  const files = await tree.read(wanted, parserOf);
  const declared = files.flatMap(({ path, units }) =>
    units.map((unit) => ({ ...unit, name: unit.name ?? nameByPath(path), path })),
  );
  const { chosen, faults: duplicates } = chooseAmong(namedForImport(declared));
  const { modules, faults } = await withIncludes(tree, chosen);
  return { modules, faults: [...faultsOf(files), ...duplicates, ...faults] };
};

export const schemeModules: ModuleSystem = {
  sourceFiles: /\.(?:sld|sls|scm|typer)$/i,
  search,
  builtIn: BUILT_IN,
};
