import type { SourceParser, ModuleUnit } from '../../shared/modules/parsed-file.js';
import { headOf, itemsOf, restOf, textOf, textsOf, type Datum } from '../../shared/sexp/datum.js';
import { scheme } from '../../shared/sexp/dialects.js';
import { readAll } from '../../shared/sexp/read.js';

const WRAPPERS = new Set(['only', 'except', 'prefix', 'rename', 'for', 'library']);

/** `a/b` for `(a b)` and R6RS's `(a b (1 0))`; `host.org/a/b@v1` for `(host.org/a b @v1)`. */
function libraryName(datum: Datum): string {
  return textOf(datum) ?? textsOf(itemsOf(datum)).join('/').replace('/@', '@');
}

function imported(set: Datum): string {
  const [inner] = restOf(set);
  const isWrapped = inner?.kind === 'list' && WRAPPERS.has(headOf(set) ?? '');
  return isWrapped ? imported(inner) : libraryName(set);
}

/** R7RS has `(rename a b)`, and R6RS `(rename (a b) …)`. */
function exported(item: Datum): string[] {
  if (headOf(item) !== 'rename') return textsOf([item]);
  const pairs = restOf(item);
  if (pairs[0]?.kind !== 'list') return textsOf(pairs.slice(1, 2));
  return pairs.flatMap((pair) => textsOf(restOf(pair)));
}

/** Every branch of a `cond-expand` counts, as the index is for all implementations. */
function expanded(forms: Datum[]): Datum[] {
  return forms.flatMap((form) =>
    headOf(form) === 'cond-expand' ? expanded(restOf(form).flatMap(restOf)) : [form],
  );
}

function unitOf(forms: Datum[]): ModuleUnit {
  const declarations = expanded(forms);
  const under = (...heads: string[]) =>
    declarations.filter((form) => heads.includes(headOf(form) ?? '')).flatMap(restOf);
  const includes = textsOf(under('include-library-declarations'));
  return {
    exports: under('export').flatMap(exported),
    imports: under('import', 'alias-for').map(imported).filter(Boolean),
    ...(includes.length > 0 && { includes }),
  };
}

/** Gives the lines of offsets that come in order, in one pass over the text. */
function lineCounter(text: string): (offset: number) => number {
  let [line, at] = [1, 0];
  return (offset) => {
    for (; at < offset; at++) if (text[at] === '\n') line++;
    return line;
  };
}

function librariesIn(text: string): ModuleUnit[] {
  const lineOf = lineCounter(text);
  return expanded(readAll(text, scheme)).flatMap((form) => {
    const [target, ...body] = restOf(form);
    const head = headOf(form);
    const isLibrary = head === 'define-library' || (head === 'library' && target?.kind === 'list');
    const name = isLibrary && target && libraryName(target);
    return name ? [{ name, line: lineOf(form.at), ...unitOf(body) }] : [];
  });
}

export const libraryParser: SourceParser = { id: 'library', parse: librariesIn };

const OPENS_LIBRARY = /^(?:#!r[67]rs)?[ \t]*[([](?:define-library[\s(]|library\s{1,80}\()/im;

/** Most `.scm` files hold no library, and may be in a syntax that is none of our business. */
export const programParser: SourceParser = {
  id: 'program',
  parse: (text) => (OPENS_LIBRARY.test(text) ? librariesIn(text) : []),
};

export const declarationsParser: SourceParser = {
  id: 'declarations',
  parse: (text) => [unitOf(readAll(text, scheme))],
};
