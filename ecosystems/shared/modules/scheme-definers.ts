// The defining forms that Scheme's implementations and Racket share.
import { headOf, itemsOf, restOf, textOf, textsOf, type Datum } from '../sexp/datum.js';
import type { SexpSource } from '../sexp/source.js';
import {
  callOf,
  definedName,
  definersOf,
  docstringOf,
  type DefinedName,
  type Definer,
} from './definitions.js';

const MAX_SIGNATURES = 8;

const lines = (signatures: (string | undefined)[]) =>
  [...new Set(signatures.filter(Boolean))].slice(0, MAX_SIGNATURES).join('\n') || undefined;

/** What the expression that a name is bound to says of it. */
function valueOf(
  name: string | undefined,
  value: Datum | undefined,
  source: SexpSource,
): DefinedName {
  const [first, ...rest] = restOf(value);
  const head = headOf(value) ?? '';
  if (/^(?:lambda\*?|λ|opt-lambda)$/.test(head)) {
    return {
      name,
      kind: 'function',
      signature: callOf(name, first, source),
      doc: docstringOf(rest),
    };
  }
  if (/^case-lambda\*?$/.test(head)) {
    const signature = lines(
      restOf(value).map((clause) => callOf(name, itemsOf(clause)[0], source)),
    );
    return { name, kind: 'function', signature, doc: docstringOf(restOf(value)) };
  }
  if (/^let(?:rec)?\*?$/.test(head) && first?.kind === 'list')
    return valueOf(name, rest.at(-1), source);
  if (head === 'make-parameter') return { name, kind: 'parameter' };
  // Any other expression may give a function as well as data.
  return { name, kind: 'value' };
}

export const define: Definer = ([target, ...body], source) => {
  const name = definedName(target);
  if (target?.kind !== 'list') return [valueOf(name, body.at(-1), source)];
  return [{ name, kind: 'function', signature: source.excerpt(target), doc: docstringOf(body) }];
};

/** `(f x)` for the rule `((_ x) …)`. A string in a pattern marks a step of the macro's own. */
export function patternsOf(name: string | undefined, rules: Datum[], source: SexpSource) {
  const patterns = rules.flatMap((rule) => itemsOf(rule)[0] ?? []);
  return lines(
    patterns
      .filter((pattern) => pattern.kind === 'list' && restOf(pattern)[0]?.kind !== 'string')
      .map((pattern) =>
        source.excerpt(pattern).replace(/^.\s*[^\s()[\]]*/, () => `(${name ?? ''}`),
      ),
  );
}

export const defineSyntax: Definer = ([target, ...body], source) => {
  const name = definedName(target);
  const rules = headOf(body[0]) === 'syntax-rules' ? restOf(body[0]).slice(1) : [];
  const doc = docstringOf(body) ?? docstringOf(rules);
  return [{ name, kind: 'macro', signature: patternsOf(name, rules, source), doc }];
};

export const defineSyntaxRule: Definer = ([target, ...body], source) => {
  const signature = target?.kind === 'list' ? source.excerpt(target) : undefined;
  return [{ name: definedName(target), kind: 'macro', signature, doc: docstringOf(body) }];
};

/** A function that a record's definition makes. */
export function recordFunction(
  name: string | undefined,
  parameters: string[],
  at?: Datum,
): DefinedName {
  return { name, kind: 'function', signature: `(${[name, ...parameters].join(' ')})`, at };
}

/** R6RS's, whose names follow from the record's unless they are given. */
function r6rsRecord([target, ...clauses]: Datum[]): DefinedName[] {
  const name = definedName(target) ?? '';
  const [maker = `make-${name}`, predicate = `${name}?`] = textsOf(restOf(target));
  const fields = clauses.filter((clause) => headOf(clause) === 'fields').flatMap(restOf);
  return [
    { name, kind: 'type' },
    { name: maker, kind: 'function' },
    recordFunction(predicate, ['value']),
    ...fields.flatMap((field) => {
      const [own = textOf(field) ?? '', get = `${name}-${own}`, set = `${name}-${own}-set!`] =
        textsOf(restOf(field));
      const setter = headOf(field) === 'mutable' ? [recordFunction(set, [name, own], field)] : [];
      return [recordFunction(get, [name], field), ...setter];
    }),
  ];
}

const defineRecordType: Definer = (operands) => {
  const [target, maker, predicate, ...fields] = operands;
  const isR6rs =
    !maker || /^(?:fields|parent|protocol|sealed|opaque|nongenerative)$/.test(headOf(maker) ?? '');
  if (isR6rs) return r6rsRecord(operands);
  const name = definedName(target);
  const noun = name?.replace(/^<|>$/g, '') ?? '';
  const parameters =
    maker.kind === 'list' ? textsOf(restOf(maker)) : fields.map((one) => definedName(one) ?? '');
  return [
    { name, kind: 'type' },
    recordFunction(definedName(maker), parameters, maker),
    recordFunction(textOf(predicate), ['value'], predicate),
    ...fields.flatMap((field) => {
      const [own = '', get, set] = textsOf(itemsOf(field));
      return [recordFunction(get, [noun], field), recordFunction(set, [noun, own], field)];
    }),
  ];
};

export const schemeDefiners = definersOf({
  'define define* define-inline define-inlinable define-integrable define-constant': define,
  'define-syntax': defineSyntax,
  'define-syntax-rule define-macro': defineSyntaxRule,
  'define-values': ([targets]) =>
    textsOf(itemsOf(targets)).map((name) => ({ name, kind: 'value' })),
  'define-record-type': defineRecordType,
});

/** Every branch of a `cond-expand` counts, as the index is for all implementations. */
export function schemeBodyOf(form: Datum): Datum[] | undefined {
  const head = headOf(form);
  if (head === 'cond-expand') return restOf(form).flatMap(restOf);
  if (head === 'eval-when') return restOf(form).slice(1);
  return head === 'begin' ? restOf(form) : undefined;
}
