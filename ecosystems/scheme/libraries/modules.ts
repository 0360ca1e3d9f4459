import { posix } from 'node:path';
import { assembleModules } from '../../shared/modules/assemble.js';
import { chooseAmong } from '../../shared/modules/duplicates.js';
import { draftOf, withIncluded } from '../../shared/modules/includes.js';
import { isAncillary, nameByPath, rootByName, withoutEnding } from '../../shared/modules/layout.js';
import type { SourceParser } from '../../shared/modules/parsed-file.js';
import { faultsOf, type ModuleSearch, type ModuleSystem } from '../../shared/modules/search.js';
import { BUILT_IN } from '../built-in.js';
import { declarationsParser, libraryParser, programParser } from './forms.js';
import { includedParser } from './implementations.js';
import { linksOf, loadWarning } from './load-path.js';
import { namedForImport } from './names.js';
import { typerParser } from './typer.js';

function parserOf(path: string): SourceParser {
  if (/\.typer$/i.test(path)) return typerParser;
  return /\.scm$/i.test(path) ? programParser : libraryParser;
}

/** Libraries, and the modules of Guile and CHICKEN. Typer's files need no manifest either, so they share the walk. */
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
  const { drafts, faults } = await withIncluded(
    tree,
    chosen.map(draftOf),
    (unit) => unit.includes,
    declarationsParser,
  );
  const modules = await assembleModules(tree, drafts, includedParser);
  return { modules, faults: [...faultsOf(files), ...duplicates, ...faults] };
};

export const schemeModules: ModuleSystem = {
  id: 'scheme',
  rootOf: rootByName,
  linksOf,
  loadWarning,
  sourceFiles: /\.(?:sld|sls|scm|typer)$/i,
  search,
  builtIn: BUILT_IN,
};
