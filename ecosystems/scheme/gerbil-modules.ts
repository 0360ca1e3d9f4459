// https://cons.io/reference/gerbil/prelude/macros.html
import { posix } from 'node:path';
import { assembleModules } from '../shared/modules/assemble.js';
import {
  callOf,
  definedName,
  definersOf,
  scanTopLevel,
  type Definer,
  type TopLevel,
} from '../shared/modules/definitions.js';
import { draftOf } from '../shared/modules/includes.js';
import { isAncillary, isTestFile, rootByName, withoutEnding } from '../shared/modules/layout.js';
import type { ModuleUnit, SourceParser } from '../shared/modules/parsed-file.js';
import {
  define,
  defineSyntax,
  defineSyntaxRule,
  patternsOf,
  recordFunction,
  schemeBodyOf,
  schemeDefiners,
} from '../shared/modules/scheme-definers.js';
import { unitsOf, type ModuleSystem } from '../shared/modules/search.js';
import { headOf, itemsOf, restOf, textOf, textsOf, type Datum } from '../shared/sexp/datum.js';
import { SexpSource } from '../shared/sexp/source.js';
import { gambit } from './dialects.js';
import { schemeModules } from './libraries/modules.js';

const defstruct: Definer = ([target, slots]) => {
  const name = definedName(target) ?? '';
  return [
    // Which unchecked accessors and descriptors it makes depends on Gerbil's version.
    { name, kind: 'type', hasMore: true },
    { name: `make-${name}`, kind: 'function' },
    recordFunction(`${name}?`, ['value']),
    ...itemsOf(slots).flatMap((slot) => {
      const field = definedName(slot) ?? '';
      return [
        recordFunction(`${name}-${field}`, [name], slot),
        recordFunction(`${name}-${field}-set!`, [name, field], slot),
      ];
    }),
  ];
};

const topLevel: TopLevel = {
  definers: new Map([
    ...schemeDefiners,
    ...definersOf({
      def: define,
      'def*': ([target, ...clauses], source) => {
        const calls = clauses.map((clause) => callOf(textOf(target), itemsOf(clause)[0], source));
        return [{ name: textOf(target), kind: 'function', signature: calls.join('\n') }];
      },
      defvalues: ([targets]) => textsOf(itemsOf(targets)).map((name) => ({ name, kind: 'value' })),
      'defalias define-alias': ([target]) => [{ name: textOf(target), kind: 'value' }],
      defsyntax: defineSyntax,
      defrule: defineSyntaxRule,
      defrules: ([target, , ...rules], source) => [
        {
          name: textOf(target),
          kind: 'macro',
          signature: patternsOf(textOf(target), rules, source),
        },
      ],
      'defstruct defclass': defstruct,
    }),
  ]),
  bodyOf: schemeBodyOf,
  known: /^(?:export|import|include|declare|defmethod|begin-syntax|set!)$/,
  exporting: /\(export\s/,
};

/** `std/iter` for `:std/iter`. A neighbour keeps its `./`, since only its importer's path can name it. */
function imported(set: Datum): string[] {
  const [head, first, ...rest] = itemsOf(set);
  const name = textOf(set);
  if (name !== undefined)
    return /^[:.]/.test(name)
      ? [name.replace(/^:/, '')]
      : set.kind === 'string'
        ? [`./${name}`]
        : [];
  if (textOf(head) === 'group-in')
    return textsOf(rest).flatMap((one) =>
      (first ? imported(first) : []).map((top) => `${top}/${one}`),
    );
  return (first ? [first, ...(textOf(head) === 'for-syntax' ? rest : [])] : []).flatMap(imported);
}

function parse(text: string): ModuleUnit[] {
  const source = new SexpSource(text, { ...gambit, braces: true });
  const body = scanTopLevel(source.forms, source, topLevel);
  const renames: [string, string][] = [];
  const reexports: string[] = [];
  const state = { exportsAll: false, incomplete: body.hidden.incomplete };
  const exported = (spec: Datum): string[] => {
    const [first, ...rest] = restOf(spec);
    if (spec.kind === 'symbol') return [spec.text];
    if (spec.kind === 'boolean') {
      const names = state.exportsAll ? [] : body.defines;
      state.exportsAll = true;
      return names;
    }
    switch (headOf(spec)) {
      case 'rename':
      case 'rename-out': {
        const pairs = first?.kind === 'list' ? restOf(spec).map(itemsOf) : [restOf(spec)];
        const named = pairs.map(([inner, outer]): [string, string] => [
          textOf(outer) ?? '',
          textOf(inner) ?? '',
        ]);
        for (const pair of named) renames.push(pair);
        return named.map(([outer]) => outer);
      }
      case 'except-out': {
        const hidden = new Set(textsOf(rest));
        if (first && first.kind !== 'list')
          return exported(first).filter((name) => !hidden.has(name));
        break;
      }
      case 'import':
        for (const name of restOf(spec)
          .filter(({ kind }) => kind !== 'list')
          .flatMap(imported))
          reexports.push(name);
        state.incomplete ||= restOf(spec).some(({ kind }) => kind === 'list');
        return [];
    }
    state.incomplete = true;
    return [];
  };
  const exports = body.under('export').flatMap(exported).filter(Boolean);
  const [key, prefix] = source.forms;
  return [
    {
      ...body.hidden,
      name: key?.kind === 'keyword' && key.text === 'package' ? textOf(prefix) : undefined,
      exports,
      imports: body.under('import').flatMap(imported),
      reexports,
      sources: textsOf(body.under('include')),
      exportsAll: state.exportsAll,
      incomplete: state.incomplete || (state.exportsAll && body.definesMore),
      docs: { definitions: body.definitions, renames },
    },
  ];
}

const parser: SourceParser = { id: 'gerbil', parse };

const includedParser: SourceParser = {
  id: 'gerbil-included',
  parse: (text) =>
    parse(`${text}\n(export #t)`).map(({ exports, incomplete, ...unit }) => ({
      ...unit,
      exports: [],
      exportsAll: false,
      defines: exports,
      definesMore: incomplete,
    })),
};

/** Its own `.ss` modules, which are named by their paths, beside any libraries. */
export const gerbilModules: ModuleSystem = {
  ...schemeModules,
  id: 'gerbil',
  sourceFiles: /\.(?:ss|sld|sls|scm)$/i,
  rootOf: (module) => (module.path.endsWith('.ss') ? '' : rootByName(module)),
  async search(tree, chosen, packageName) {
    const ownModules = async () => {
      const found = await tree.walk('', /\.ss$/, (path) => !isAncillary(path) && path !== 't');
      const wanted = found.filter(
        ({ path }) => !isTestFile(path) && !/^(?:build.*|manifest)\.ss$/.test(path),
      );
      const drafts = unitsOf(await tree.read(wanted, () => parser)).map((unit) => {
        const path = withoutEnding(unit.path);
        const name = unit.name
          ? posix.join(unit.name, posix.basename(path))
          : posix.join(chosen?.manifest?.modulePrefix ?? '', path);
        const resolved = (one: string) =>
          one.startsWith('.') ? posix.join(name, '..', one.replace(/\.ss$/, '')) : one;
        return draftOf({
          ...unit,
          name,
          imports: unit.imports.map(resolved),
          reexports: unit.reexports?.map(resolved),
        });
      });
      return assembleModules(tree, drafts, includedParser);
    };
    const [own, { modules, faults }] = await Promise.all([
      ownModules(),
      schemeModules.search(tree, chosen, packageName),
    ]);
    return { modules: [...own, ...modules], faults };
  },
};
