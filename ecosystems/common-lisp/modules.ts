import { append } from '../../registry/maps.js';
import { assembleModules, draftsByName } from '../shared/modules/assemble.js';
import { flattened, scanTopLevel } from '../shared/modules/definitions.js';
import { isAncillary, isTestFile } from '../shared/modules/layout.js';
import type {
  LocatedUnit,
  ModuleUnit,
  SourceDefinition,
  SourceParser,
} from '../shared/modules/parsed-file.js';
import { unitsOf, type ModuleSystem } from '../shared/modules/search.js';
import { headOf, itemsOf, restOf, textOf, unquoted, type Datum } from '../shared/sexp/datum.js';
import { SexpSource } from '../shared/sexp/source.js';
import { commonLispTopLevel, documentationOf } from './definitions.js';
import { everyImplementation } from './dialect.js';

const DEFPACKAGE = /(?:^|:)(?:defpackage|define-package)$/;
const IN_PACKAGE = /(?:^|:)in-package$/;

/** `"TIDE"`, `:tide` and `#:tide` are one name. */
const namesOf = (data: Datum[]) => data.flatMap((datum) => textOf(datum)?.toLowerCase() ?? []);

/** Also UIOP's `define-package`, which can export all that another package does. */
function declaration(form: Datum, source: SexpSource): ModuleUnit {
  const options = restOf(form).slice(1);
  const clauses = (key: RegExp) => options.filter((one) => key.test(headOf(one) ?? '')).map(restOf);
  const exports = clauses(/^export$/).flat();
  const reexports = namesOf(clauses(/reexport$/).flat());
  return {
    name: namesOf(restOf(form).slice(0, 1))[0],
    line: source.lineOf(form),
    exports: namesOf(exports),
    imports: [
      ...namesOf(clauses(/^(?:use|mix)$/).flat()),
      ...namesOf(clauses(/import-from$/).flatMap((clause) => clause.slice(0, 1))),
      ...reexports,
    ],
    reexports,
    incomplete: [...options, ...exports].some(({ kind }) => kind === 'opaque'),
    docs: {
      doc: documentationOf(options),
      definitions: [],
    },
    aliases: namesOf(clauses(/^nicknames$/).flat()),
  };
}

/** `(defun tide:high …)` defines a name of `tide`, wherever it stands. */
function qualifiedParts(definitions: SourceDefinition[]): ModuleUnit[] {
  return definitions.flatMap((definition) => {
    const [, owner, name] = /^([^:]+)::?([^:]+)$/.exec(definition.name) ?? [];
    if (!owner || !name) return [];
    const signature = definition.signature?.replace(definition.name, () => name);
    const docs = { definitions: [{ ...definition, name, signature }] };
    return [{ name: owner, isPart: true, exports: [], imports: [], docs }];
  });
}

/** The forms after an `in-package`. */
function parts([header, ...forms]: Datum[], source: SexpSource): ModuleUnit[] {
  const body = scanTopLevel(forms, source, commonLispTopLevel);
  const calls = body.forms.filter((form) => /^(?:cl:)?export$/.test(headOf(form) ?? ''));
  const listed = calls.map((call) => {
    const [symbols, into] = restOf(call);
    if (into || !symbols || headOf(symbols) !== 'quote') return null;
    const quoted = unquoted(symbols);
    return namesOf(quoted.kind === 'list' ? itemsOf(quoted) : [quoted]);
  });
  const own = {
    ...body.hidden,
    name: namesOf(restOf(header))[0],
    isPart: true,
    exports: listed.flatMap((names) => names ?? []),
    imports: [],
    incomplete: body.hidden.incomplete || listed.includes(null),
    docs: { definitions: body.definitions },
  };
  return [own, ...qualifiedParts(body.definitions)];
}

const parser: SourceParser = {
  id: 'common-lisp',
  parse(text) {
    const source = new SexpSource(text, everyImplementation);
    const forms = flattened(source.forms, commonLispTopLevel);
    const isDeclaration = (form: Datum) => DEFPACKAGE.test(headOf(form) ?? '');
    const rest = forms.filter((form) => !isDeclaration(form));
    const starts = rest.flatMap((form, at) => (IN_PACKAGE.test(headOf(form) ?? '') ? at : []));
    return [
      ...forms.filter(isDeclaration).map((form) => declaration(form, source)),
      ...starts.flatMap((start, place) => parts(rest.slice(start, starts[place + 1]), source)),
    ];
  },
};

export const commonLispModules: ModuleSystem = {
  id: 'common-lisp',
  sourceFiles: /\.(?:lisp|lsp|cl)$/i,
  async search(tree) {
    const found = await tree.walk(
      '',
      this.sourceFiles,
      (path) => !isAncillary(path) && path !== 't',
    );
    const written = unitsOf(
      await tree.read(
        found.filter(({ path }) => !isTestFile(path)),
        () => parser,
      ),
    );
    const names = new Map(
      written.flatMap(({ name = '', aliases = [] }) => aliases.map((alias) => [alias, name])),
    );
    const named = (name: string) => names.get(name) ?? name;
    const drafts = draftsByName(
      written.map((unit) => ({
        ...unit,
        name: unit.name && named(unit.name),
        imports: unit.imports.map(named),
        reexports: unit.reexports?.map(named),
      })),
    );
    // A package that uses another shares its symbols, so it may be what defines them.
    const users = new Map<string, LocatedUnit[][]>();
    for (const { parts } of tree.keepsDocs ? drafts : []) {
      for (const used of new Set(parts.flatMap(({ imports }) => imports)))
        append(users, used, parts);
    }
    const shared = drafts.map((draft) => {
      const others = (users.get(draft.name) ?? []).flat();
      tree.spendText(others.length * 100);
      const lent = others.map(({ path, docs }) => ({
        path,
        exports: [],
        imports: [],
        docs: { definitions: docs?.definitions.map((one) => ({ ...one, isGuess: true })) ?? [] },
      }));
      return { ...draft, parts: [...draft.parts, ...lent] };
    });
    const modules = await assembleModules(tree, shared);
    return { modules: modules.filter(({ name }) => !/[-./]tests?$/.test(name)), faults: [] };
  },
};
