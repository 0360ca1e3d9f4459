import { posix } from 'node:path';
import { assembleModules, draftsByName } from '../shared/modules/assemble.js';
import {
  definedName,
  definersOf,
  scanTopLevel,
  withDocAt,
  withParameters,
  type Definer,
  type TopLevel,
} from '../shared/modules/definitions.js';
import { isTestFile } from '../shared/modules/layout.js';
import type { SourceDefinition, SourceParser } from '../shared/modules/parsed-file.js';
import { unitsOf, type ModuleSystem } from '../shared/modules/search.js';
import { headOf, restOf, stringOf, textOf, unquoted, type Datum } from '../shared/sexp/datum.js';
import { SexpSource } from '../shared/sexp/source.js';
import { emacsLisp } from './dialect.js';

/** Emacs has one namespace. By convention `tide--helper` is private, though `--map` is not. */
const isPublic = (name: string) => !/[^-]--/.test(name);

const quotedName = (datum: Datum | undefined) =>
  datum && headOf(datum) === 'quote' ? textOf(unquoted(datum)) : undefined;

const defun: Definer = (operands, source) => {
  const isCommand = operands.slice(2).some((form) => headOf(form) === 'interactive');
  return withParameters(isCommand ? 'command' : 'function')(operands, source);
};

const alias =
  (kind: string, docAt: number): Definer =>
  (operands) => {
    const [name, target] = operands.map(quotedName);
    return [
      { name, kind, doc: stringOf(operands[docAt]) ?? (target && `An alias of \`${target}'.`) },
    ];
  };

/** These also define hooks, keymaps or accessors, by rules that vary with Emacs's version. */
const withMore =
  (kind: string): Definer =>
  ([target, ...rest]) => {
    const strings = rest.slice(0, 3).filter((form) => form.kind === 'string');
    return [{ name: definedName(target), kind, doc: stringOf(strings.at(-1)), hasMore: true }];
  };

const topLevel: TopLevel = {
  definers: new Map(
    definersOf({
      'defun cl-defun defsubst cl-defsubst define-inline': defun,
      'defmacro cl-defmacro': withParameters('macro'),
      'cl-defgeneric': (operands, source) =>
        withParameters('generic')([...operands, ...operands.slice(0, 1)], source),
      // With no value, it only declares another file's variable.
      'defvar defvar-local': (operands, source) =>
        operands.length > 1 ? withDocAt('variable', 2)(operands, source) : [],
      defconst: withDocAt('constant', 2),
      defcustom: withDocAt('option', 2),
      defface: withDocAt('face', 2),
      defalias: alias('function', 2),
      defvaralias: alias('variable', 2),
      'define-obsolete-function-alias': alias('function', 3),
      'define-obsolete-variable-alias': alias('variable', 3),
      'define-minor-mode define-globalized-minor-mode define-derived-mode': withMore('command'),
      'cl-defstruct defclass': withMore('type'),
    }),
  ),
  bodyOf(form) {
    const head = headOf(form) ?? '';
    if (/^(?:if|when|unless|let\*?)$/.test(head)) return restOf(form).slice(1);
    return /^(?:progn|eval-and-compile|with-no-warnings)$/.test(head) ? restOf(form) : undefined;
  },
  known:
    /^(?:defgroup|cl-defmethod|define-(?:key|error|advice)|defadvice|def-edebug-.*|gv-define-.*)$/,
};

/** An alias is what its target is, which may be a macro, and is called in the same way. */
function withAliasesResolved(definitions: SourceDefinition[], forms: Datum[]): SourceDefinition[] {
  const byName = new Map(definitions.map((one) => [one.name, one]));
  const targets = new Map(
    forms
      .filter((form) => /^(?:defalias|define-obsolete-function-alias)$/.test(headOf(form) ?? ''))
      .map((form) => restOf(form).map(quotedName))
      .map(([name, target = '']) => [name, byName.get(target)]),
  );
  return definitions.map((one) => {
    const target = targets.get(one.name);
    if (one.kind !== 'function' || !target?.signature) return one;
    const signature = target.signature.replace(target.name, () => one.name);
    return { ...one, kind: target.kind, signature };
  });
}

const parser: SourceParser = {
  id: 'emacs-lisp',
  parse(text) {
    const source = new SexpSource(text, emacsLisp);
    const body = scanTopLevel(source.forms, source, topLevel);
    const features = (head: string) =>
      body.forms.flatMap((form) => (headOf(form) === head && quotedName(restOf(form)[0])) || []);
    const name = features('provide').at(-1) ?? /^\(provide '([^\s()]+)\)/m.exec(text)?.[1];
    if (!name) return [];
    return [
      {
        name,
        exports: body.defines.filter(isPublic),
        imports: features('require'),
        incomplete: body.definesMore,
        docs: {
          doc: source.commentary,
          definitions: withAliasesResolved(body.definitions, body.forms),
        },
      },
    ];
  },
};

/** A module is a feature. The files are those that MELPA packs by default. */
export const emacsLispModules: ModuleSystem = {
  id: 'emacs-lisp',
  sourceFiles: /\.el$/,
  rootOf: ({ path }) => posix.dirname(path).replace(/^\.$/, ''),
  async search(tree) {
    const found = await tree.walk('', /(?<!-pkg|-autoloads)\.el$/, (path) => path === 'lisp');
    const files = await tree.read(
      found.filter(({ path }) => !isTestFile(path)),
      () => parser,
    );
    return { modules: await assembleModules(tree, draftsByName(unitsOf(files))), faults: [] };
  },
};
