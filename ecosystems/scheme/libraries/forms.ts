import { flattened, scanTopLevel } from '../../shared/modules/definitions.js';
import type { SourceParser, ModuleUnit } from '../../shared/modules/parsed-file.js';
import { headOf, restOf, textsOf, type Datum } from '../../shared/sexp/datum.js';
import { scheme } from '../../shared/sexp/dialects.js';
import { SexpSource } from '../../shared/sexp/source.js';
import { chickenModules, guileModules } from './implementations.js';
import { imported, libraryName, schemeTopLevel } from './top-level.js';

/** The names inside and outside. R7RS has `(rename a b)`, and R6RS `(rename (a b) …)`. */
function exported(item: Datum): string[][] {
  if (headOf(item) !== 'rename') return [textsOf([item, item])];
  const pairs = restOf(item);
  if (pairs[0]?.kind !== 'list') return [textsOf(pairs)];
  return pairs.map((pair) => textsOf('items' in pair ? pair.items : []));
}

/** What is in a `begin` is no declaration. */
const expanded = (forms: Datum[]) =>
  flattened(forms, {
    bodyOf: (form) => (headOf(form) === 'cond-expand' ? schemeTopLevel.bodyOf(form) : undefined),
  });

function unitOf(forms: Datum[], source: SexpSource, doc?: string): ModuleUnit {
  const declarations = expanded(forms);
  const under = (...heads: string[]) =>
    declarations.filter((form) => heads.includes(headOf(form) ?? '')).flatMap(restOf);
  const exports = under('export').flatMap(exported);
  const body = scanTopLevel(forms, source, schemeTopLevel);
  return {
    exports: exports.flatMap(([, outer]) => outer ?? []),
    imports: under('import', 'alias-for').map(imported).filter(Boolean),
    includes: textsOf(under('include-library-declarations')),
    reexports: under('alias-for').map(imported),
    docs: {
      doc,
      definitions: body.definitions,
      renames: exports.map(([inner = '', outer = '']) => [outer, inner]),
      bodies: textsOf(body.under('include', 'include-ci')),
    },
  };
}

function wholeSource(text: string): SexpSource {
  const source = new SexpSource(text, scheme);
  if (source.error) throw source.error;
  return source;
}

function librariesIn(text: string): ModuleUnit[] {
  const source = wholeSource(text);
  return expanded(source.forms).flatMap((form) => {
    const [target, ...body] = restOf(form);
    const head = headOf(form);
    const isLibrary = head === 'define-library' || (head === 'library' && target?.kind === 'list');
    const name = isLibrary && target && libraryName(target);
    if (!name) return [];
    return [
      { name, line: source.lineOf(form), ...unitOf(body, source, source.commentBefore(form)) },
    ];
  });
}

export const libraryParser: SourceParser = { id: 'library', parse: librariesIn };

const OPENS_LIBRARY = /^(?:#!r[67]rs)?[ \t]*[([](?:define-library[\s(]|library\s{1,80}\()/im;

/** Most `.scm` files hold no library, and may be in a syntax that is none of our business. */
export const programParser: SourceParser = {
  id: 'program',
  parse: (text) =>
    OPENS_LIBRARY.test(text) ? librariesIn(text) : [...guileModules(text), ...chickenModules(text)],
};

export const declarationsParser: SourceParser = {
  id: 'declarations',
  parse(text) {
    const source = wholeSource(text);
    return [unitOf(source.forms, source)];
  },
};
