// The modules of Guile and of CHICKEN, which are in .scm files as any program is.
import { definedName, flattened, scanTopLevel } from '../../shared/modules/definitions.js';
import type { ModuleUnit, SourceParser } from '../../shared/modules/parsed-file.js';
import { headOf, itemsOf, restOf, textOf, textsOf, type Datum } from '../../shared/sexp/datum.js';
import { scheme, type Dialect } from '../../shared/sexp/dialects.js';
import { SexpSource } from '../../shared/sexp/source.js';
import { imported, libraryName, schemeTopLevel } from './top-level.js';

const guile: Dialect = { ...scheme, bars: false };

const GUILE_EXPORTS = ['export', 'export!', 'export-syntax', 're-export', 're-export-syntax'];
const GUILE_OPTIONS = /^:?(?:(?:re-)?export(?:-syntax|-and-replace)?|replace)$/;

/** Guile writes `(name #:select …)` around a module's name. */
const usedModule = (spec: Datum) =>
  libraryName(itemsOf(spec)[0]?.kind === 'list' ? (itemsOf(spec)[0] ?? spec) : spec);

/** The names outside and inside, for `a` and Guile's `(inner . outer)`. */
const exportPairs = (items: Datum[]) =>
  items.map((item): [string, string] => [
    textOf(itemsOf(item)[1] ?? item) ?? '',
    definedName(item) ?? '',
  ]);

/** `(reexport (only moon phase))` names what it exports, and `(reexport moon)` does not. */
const isListed = (set: Datum) => headOf(set) === 'only';

/** What the body of a module of either implementation declares. */
function bodyUnit(forms: Datum[], source: SexpSource, listed: [string, string][] = []): ModuleUnit {
  const body = scanTopLevel(forms, source, schemeTopLevel);
  const publics = body.forms.filter((form) =>
    /^(?:define\*?|defmacro)-public$/.test(headOf(form) ?? ''),
  );
  const reexported = body.under('reexport');
  const renames = [...listed, ...exportPairs(body.under(...GUILE_EXPORTS))];
  return {
    ...body.hidden,
    incomplete:
      body.hidden.incomplete ||
      reexported.some((set) => /^(?:except|prefix|rename)$/.test(headOf(set) ?? '')),
    exports: [
      ...renames.map(([outer]) => outer),
      ...publics.map((form) => definedName(restOf(form)[0]) ?? ''),
      ...reexported.filter(isListed).flatMap((set) => textsOf(restOf(set).slice(1))),
    ].filter(Boolean),
    imports: [
      ...body.under('import', 'use', 'reexport').map(imported),
      ...body.under('use-modules').map(usedModule),
    ].filter(Boolean),
    reexports: [
      ...reexported.filter((set) => imported(set) === libraryName(set)).map(imported),
      // Guile has no form for it, so libraries write a macro, and nearly always with this name.
      ...body.under('re-export-modules').map(libraryName),
    ],
    sources: textsOf(body.under('include', 'include-relative', 'include-from-path')),
    defines: body.defines,
    definesMore: body.definesMore,
    docs: { definitions: body.definitions, renames },
  };
}

export const includedParser: SourceParser = {
  id: 'included',
  parse(text) {
    const source = new SexpSource(text, scheme);
    return [bodyUnit(source.forms, source)];
  },
};

/** A module lasts to the end of its file. */
export function guileModules(text: string): ModuleUnit[] {
  if (!/^[ \t]*\(define-module\s/m.test(text)) return [];
  const source = new SexpSource(text, guile);
  const { forms } = source;
  const starts = forms.flatMap((form, at) => (headOf(form) === 'define-module' ? at : []));
  return starts.flatMap((start, place) => {
    const [header, ...body] = forms.slice(start, starts[place + 1]);
    const [target, ...options] = restOf(header);
    // Gauche's modules have a symbol for a name, and other options.
    if (!header || target?.kind !== 'list') return [];
    const after = (key: RegExp) =>
      options.filter((_, at) => key.test(textOf(options[at - 1]) ?? ''));
    const unit = bodyUnit(body, source, exportPairs(after(GUILE_OPTIONS).flatMap(itemsOf)));
    return {
      ...unit,
      name: libraryName(target),
      line: source.lineOf(header),
      imports: ['guile', ...after(/^:?(?:use-module|autoload)$/).map(usedModule), ...unit.imports],
      defines: undefined,
      docs: unit.docs && { ...unit.docs, doc: source.commentary ?? source.commentBefore(header) },
    };
  });
}

/** `(macro helper…)` and `(syntax: macro helper…)` export only the macro. */
const chickenExport = (item: Datum) =>
  (/^syntax:?$/.test(headOf(item) ?? '') ? textOf(restOf(item)[0]) : definedName(item)) ?? '';

export function chickenModules(text: string): ModuleUnit[] {
  if (!/^[ \t]*\(module\s/m.test(text)) return [];
  const source = new SexpSource(text, scheme);
  return flattened(source.forms, schemeTopLevel).flatMap((form) => {
    const [target, interfaceSpec, ...body] = restOf(form);
    const listed = itemsOf(interfaceSpec);
    const exportsAll = textOf(interfaceSpec) === '*';
    const isInstance = textOf(interfaceSpec) === '=';
    // Bigloo has clauses there, and Racket a language.
    const isList =
      interfaceSpec?.kind === 'list' &&
      !/^(?:export|import|include|main|library|extern)$/.test(headOf(interfaceSpec) ?? '');
    if (headOf(form) !== 'module' || !target || !(isList || exportsAll || isInstance)) return [];
    const named = listed.filter((item) => headOf(item) !== 'interface:');
    const unit = bodyUnit(
      body,
      source,
      named.map(chickenExport).map((name) => [name, name]),
    );
    const isFile = body.length === 1 && body[0]?.kind === 'string';
    return {
      ...unit,
      name: libraryName(target),
      line: source.lineOf(form),
      imports: ['chicken', ...unit.imports],
      sources: isFile ? textsOf(body) : unit.sources,
      incomplete: unit.incomplete === true || isInstance || named.length < listed.length,
      exportsAll,
      defines: exportsAll ? unit.defines : undefined,
      docs: unit.docs && { ...unit.docs, doc: source.commentBefore(form) },
    };
  });
}
