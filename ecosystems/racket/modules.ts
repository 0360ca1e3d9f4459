import { posix } from 'node:path';
import { assembleModules } from '../shared/modules/assemble.js';
import { scanTopLevel } from '../shared/modules/definitions.js';
import { draftOf } from '../shared/modules/includes.js';
import { isAncillary, isTestFile } from '../shared/modules/layout.js';
import type { ModuleUnit, SourceParser } from '../shared/modules/parsed-file.js';
import { unitsOf, type ModuleSystem } from '../shared/modules/search.js';
import type { SourceTree } from '../shared/modules/source-tree.js';
import { headOf, restOf, textOf, textsOf } from '../shared/sexp/datum.js';
import { SexpSource } from '../shared/sexp/source.js';
import { racketTopLevel } from './definitions.js';
import { racket } from './dialect.js';
import { Provides, required } from './provides.js';

const LANGUAGE = /^#lang +(?:(?:at-exp|s-exp|debug) +)*(\S+)/m;
/** Any other language may have a syntax of its own, and export whatever it likes. */
const PLAIN = /^(?:typed\/)?(?:racket|scheme)(?:\/(?:base|gui))?(?:\/no-check)?$/;

function parse(text: string): ModuleUnit {
  const source = new SexpSource(text, racket);
  const [first] = source.forms;
  const written = LANGUAGE.exec(text)?.[1];
  const isWrapped = !written && headOf(first) === 'module';
  const language = isWrapped ? (textOf(restOf(first)[1]) ?? '') : (written ?? 'racket');
  const body = scanTopLevel(
    isWrapped ? restOf(first).slice(2) : source.forms,
    source,
    racketTopLevel,
  );
  const provides = new Provides(body);
  const exports = provides.names.map(([outer]) => outer).filter(Boolean);
  const definitions = body.definitions.map((definition) => {
    const contract = provides.contracts.get(definition.name);
    if (!contract) return definition;
    provides.contracts.delete(definition.name);
    const typed = `${definition.name} : ${source.excerpt(contract)}`;
    const isFunction = definition.kind === 'value' && headOf(contract)?.startsWith('->');
    const signature = [definition.signature, typed].filter(Boolean).join('\n');
    return { ...definition, signature, kind: isFunction ? 'function' : definition.kind };
  });
  const isMute =
    [exports, provides.reexports, provides.importedStructures].flat().length === 0 &&
    body.definesMore;
  return {
    ...body.hidden,
    exports,
    imports: body
      .under('require')
      .flatMap(required)
      .filter((name) => !/^\.\/\.\.?$/.test(name)),
    reexports: provides.reexports,
    structures: provides.structures,
    importedStructures: provides.importedStructures,
    sources: textsOf(body.under('include')),
    exportsAll: provides.exportsAll,
    incomplete: body.hidden.incomplete || provides.incomplete || isMute || !PLAIN.test(language),
    defines: body.defines,
    definesMore: body.definesMore,
    docs: { definitions, renames: provides.names },
  };
}

const parser: SourceParser = {
  id: 'racket',
  parse: (text) => [{ ...parse(text), defines: undefined }],
};
const includedParser: SourceParser = { id: 'racket-included', parse: (text) => [parse(text)] };

/** Spells out `(struct-out tide)` where another of the package's modules defines `tide`. */
function withImportedStructures<T extends ModuleUnit & { name: string }>(
  tree: SourceTree,
  units: T[],
): T[] {
  const byName = new Map(units.map((unit) => [unit.name, unit]));

  function namesOf(structure: string, importer: T): string[] | undefined {
    const reached = new Set(importer.imports);
    for (const name of reached) {
      const {
        structures = [],
        importedStructures = [],
        imports = [],
        reexports = [],
      } = byName.get(name) ?? {};
      const next = importedStructures.includes(structure) ? imports : reexports;
      tree.spend(1 + structures.length + importedStructures.length + next.length);
      const own = structures.find(([first]) => first === structure);
      if (own) return own;
      for (const other of next) reached.add(other);
    }
    return undefined;
  }

  return units.map((unit) => {
    const found = (unit.importedStructures ?? []).map((structure) => namesOf(structure, unit));
    const names = found.flatMap((one) => one ?? []);
    tree.spend(names.length);
    const exports = [...unit.exports, ...names];
    return { ...unit, exports, ...(found.includes(undefined) && { incomplete: true }) };
  });
}

export const racketModules: ModuleSystem = {
  id: 'racket',
  sourceFiles: /\.rkt$/,
  async search(tree, chosen, packageName) {
    // A broken info.rkt does not say what the collection is.
    if (!chosen?.manifest) return { modules: [], faults: [] };
    const collection = chosen.manifest.modulePrefix ?? packageName;
    const nameOf = (path: string) =>
      posix
        .join(collection, path)
        .replace(/\.rkt$/, '')
        .replace(/^([^/]+)\/main$/, '$1');
    const enters = (path: string) =>
      !isAncillary(path) && !/(?:^|\/)(?:scribblings|compiled)$/.test(path);
    const found = await tree.walk('', /\.rkt$/, enters);
    const wanted = found.filter(
      ({ path }) => posix.basename(path) !== 'info.rkt' && !isTestFile(path),
    );
    const units = unitsOf(await tree.read(wanted, () => parser)).map((unit) => {
      const resolved = (one: string) =>
        one.startsWith('./')
          ? nameOf(posix.join(unit.path, '..', one))
          : one.replace(/^([^/]+)\/main$/, '$1');
      const { imports, reexports } = unit;
      return {
        ...unit,
        name: nameOf(unit.path),
        imports: imports.map(resolved),
        reexports: reexports?.map(resolved),
      };
    });
    const drafts = withImportedStructures(tree, units).map(draftOf);
    const modules = await assembleModules(tree, drafts, includedParser);
    // By convention these are not for others to require. They are read for what the rest take from them.
    return { modules: modules.filter(({ path }) => !/(?:^|\/)private\//.test(path)), faults: [] };
  },
};
