import { limits } from '../../registry/limits.js';
import { assembleModules, draftsByName } from '../shared/modules/assemble.js';
import {
  callOf,
  definersOf,
  docstringOf,
  scanTopLevel,
  type DefinedName,
  type Definer,
  type TopLevel,
} from '../shared/modules/definitions.js';
import { folderPath } from '../shared/modules/layout.js';
import type { SourceParser } from '../shared/modules/parsed-file.js';
import { distinct, unitsOf, type ModuleSystem } from '../shared/modules/search.js';
import { refuseOver } from '../shared/modules/source-tree.js';
import {
  headOf,
  itemsOf,
  membersOf,
  pairsOf,
  restOf,
  stringOf,
  textOf,
  unquoted,
  type Datum,
} from '../shared/sexp/datum.js';
import { SexpSource } from '../shared/sexp/source.js';
import { clojure, metaOf, withoutMeta } from './dialect.js';

const MAX_SOURCE_PATHS = 20;

/** `name "doc"? {attributes}? …`, which is how most definitions start. */
function headed(kind: string, [target, ...rest]: Datum[], source: SexpSource): DefinedName {
  const name = textOf(withoutMeta(target));
  const attributes = rest.slice(0, 2).find((form) => form.kind === 'map');
  const meta = pairsOf([...metaOf(target), ...(kind === 'value' ? [] : membersOf(attributes))]);
  const declared = meta.get('arglists');
  const isVector = (form: Datum | undefined) => withoutMeta(form)?.kind === 'vector';
  const single = rest.find(isVector);
  const arities = declared
    ? itemsOf(unquoted(declared))
    : /^(?:function|macro)$/.test(kind)
      ? single
        ? [single]
        : rest.map((form) => itemsOf(form)[0]).filter(isVector)
      : [];
  return {
    name,
    kind,
    signature: arities.map((one) => callOf(name, withoutMeta(one), source)).join('\n'),
    doc: docstringOf(rest) ?? stringOf(meta.get('doc')),
    isPrivate: textOf(meta.get('private')) === 'true',
  };
}

const definer =
  (kind: string, isPrivate = false): Definer =>
  (operands, source) => [{ ...headed(kind, operands, source), ...(isPrivate && { isPrivate }) }];

const defprotocol: Definer = (operands, source) => [
  { ...headed('protocol', operands, source), doc: stringOf(operands[1]) },
  ...operands.slice(1).flatMap((method): DefinedName[] => {
    const name = textOf(withoutMeta(itemsOf(method)[0]));
    const arities = restOf(method).filter(({ kind }) => kind === 'vector');
    const signature = arities.map((one) => callOf(name, one, source)).join('\n');
    return [
      { name, kind: 'function', signature, doc: stringOf(restOf(method).at(-1)), at: method },
    ];
  }),
];

/** The type itself is a Java class, and no member of the namespace. */
const factories =
  (...prefixes: string[]): Definer =>
  ([target, fields], source) =>
    prefixes.map((prefix) => {
      const name = prefix + (textOf(withoutMeta(target)) ?? '');
      return {
        name,
        kind: 'function',
        signature: prefix === '->' ? callOf(name, fields, source) : `(${name} m)`,
      };
    });

const topLevel: TopLevel = {
  definers: new Map(
    definersOf({
      'defn definline': definer('function'),
      'defn-': definer('function', true),
      defmacro: definer('macro'),
      defmulti: definer('generic'),
      'def defonce': definer('value'),
      defprotocol,
      defrecord: factories('->', 'map->'),
      deftype: factories('->'),
    }),
  ),
  bodyOf: (form) =>
    headOf(form) === 'do'
      ? restOf(form)
      : /^(?:let|letfn|when)$/.test(headOf(form) ?? '')
        ? restOf(form).slice(1)
        : undefined,
  known: /^(?:ns|in-ns|defmethod|definterface|comment|[\w.]+\/f?def)$/,
};

/** `a.b`, `[a.b :as b]` and the prefix list `(a b [c :as d])`. */
function required(spec: Datum): string[] {
  const [first = spec, ...rest] = membersOf(spec);
  if (first.kind !== 'symbol') return first === spec ? [] : membersOf(spec).flatMap(required);
  if (rest.length === 0 || rest[0]?.kind === 'keyword') return [first.text];
  return rest.flatMap(required).map((name) => `${first.text}.${name}`);
}

const parser: SourceParser = {
  id: 'clojure',
  parse(text) {
    const source = new SexpSource(text, clojure);
    const body = scanTopLevel(source.forms, source, topLevel);
    const header = body.forms.find((form) => /^(?:in-)?ns$/.test(headOf(form) ?? ''));
    if (!header) return [];
    const [target = header, ...clauses] = restOf(header);
    const uses = clauses.filter((clause) =>
      /^(?:require|use)(?:-macros)?$/.test(headOf(clause) ?? ''),
    );
    return [
      {
        name: textOf(withoutMeta(unquoted(target))),
        isPart: headOf(header) === 'in-ns',
        exports: body.defines,
        imports: uses.flatMap(restOf).flatMap(required),
        incomplete: body.definesMore || /\((?:[\w.]+\/)?(?:import-vars|intern)\s/.test(text),
        docs: {
          doc: stringOf(clauses[0]) ?? headed('namespace', restOf(header), source).doc,
          definitions: body.definitions,
        },
      },
    ];
  },
};

export const clojureModules: ModuleSystem = {
  id: 'clojure',
  sourceFiles: /\.clj[cs]?$/,
  rootOf({ name, path }) {
    const at = `/${path}`.lastIndexOf(`/${name.replaceAll('.', '/').replaceAll('-', '_')}.`);
    return at === -1 ? null : path.slice(0, Math.max(0, at - 1));
  },
  async search(tree, chosen) {
    const tops = distinct((chosen?.manifest?.sourceDirectories ?? ['src']).map(folderPath))
      .filter((top) => !/^(?:\.\.|resources$|tests?$|dev$)/.test(top))
      .slice(0, MAX_SOURCE_PATHS);
    const found = await Promise.all(
      tops.map((top) => tree.walk(top, this.sourceFiles, () => true)),
    );
    refuseOver(limits.moduleFiles, found.flat().length, 'module file');
    // A namespace's .clj and .cljs files are one module.
    const drafts = draftsByName(unitsOf(await tree.read(found.flat(), () => parser)));
    return { modules: await assembleModules(tree, drafts), faults: [] };
  },
};
