import {
  callOf,
  definedName,
  definersOf,
  type DefinedName,
  type Definer,
  type TopLevel,
} from '../../shared/modules/definitions.js';
import {
  define,
  recordFunction,
  schemeBodyOf,
  schemeDefiners,
} from '../../shared/modules/scheme-definers.js';
import { headOf, restOf, textOf, textsOf, itemsOf, type Datum } from '../../shared/sexp/datum.js';

const WRAPPERS = new Set(['only', 'except', 'prefix', 'rename', 'for', 'library']);

/** `a/b` for `(a b)` and R6RS's `(a b (1 0))`; `host.org/a/b@v1` for `(host.org/a b @v1)`. */
export function libraryName(datum: Datum): string {
  return textOf(datum) ?? textsOf(itemsOf(datum)).join('/').replace('/@', '@');
}

export function imported(set: Datum): string {
  const [inner, next] = restOf(set);
  // CHICKEN also has `(only srfi-1 fold)`.
  const isWrapped =
    WRAPPERS.has(headOf(set) ?? '') && (inner?.kind === 'list' || next !== undefined);
  return isWrapped && inner ? imported(inner) : libraryName(set);
}

/** CHICKEN's. */
const defineRecord: Definer = ([target, ...slots]) => {
  const name = definedName(target) ?? '';
  const fields = slots.map((slot) => textOf(slot) ?? textOf(restOf(slot)[0]) ?? '');
  return [
    recordFunction(`make-${name}`, fields),
    { name, kind: 'type' },
    recordFunction(`${name}?`, ['value']),
    ...fields.flatMap((field, at) => [
      recordFunction(`${name}-${field}`, [name], slots[at]),
      ...(slots[at]?.kind === 'list'
        ? []
        : [recordFunction(`${name}-${field}-set!`, [name, field], slots[at])]),
    ]),
  ];
};

/** Gambit's, whose options can name more than is listed here. */
const defineStructure: Definer = ([target, ...items], source) => {
  const option = (key: string) =>
    items.find((_, at) => textOf(items[at - 1])?.replace(/:$/, '') === key);
  const isOption = (item: Datum | undefined) =>
    item?.kind === 'keyword' || textOf(item)?.endsWith(':');
  const fields = items.filter((item, at) => !isOption(item) && !isOption(items[at - 1]));
  if (!target) return [];
  const slots = fields.map((field): Datum => ({
    kind: 'symbol',
    text: definedName(field) ?? '',
    at: field.at,
  }));
  const [maker, , predicate, ...accessors] = defineRecord([target, ...slots], source);
  const renamed = (one: DefinedName | undefined, key: string): DefinedName[] =>
    option(key) ? [{ name: textOf(option(key)), kind: 'function' }] : one ? [one] : [];
  return [...renamed(maker, 'constructor'), ...renamed(predicate, 'predicate'), ...accessors].map(
    (one) => ({ ...one, isGuess: true, hasMore: true }),
  );
};

/** Guile's, whose slots name their own accessors. */
const defineClass: Definer = ([target, , ...slots]) => [
  { name: textOf(target), kind: 'type' },
  ...slots.flatMap((slot) =>
    itemsOf(slot).flatMap((item, at, items) => {
      const role = /^:?(accessor|getter|setter)$/.exec(textOf(items[at - 1]) ?? '')?.[1];
      const parameters = [textOf(target) ?? '', ...(role === 'setter' ? ['value'] : [])];
      return role && at > 1 ? [recordFunction(textOf(item), parameters, slot)] : [];
    }),
  ),
];

/** R6RS's has a constructor before the predicate, and SRFI 35's has none. */
const defineConditionType: Definer = ([target, , ...rest]) => {
  const name = textOf(target);
  const [predicate, maker] = rest.filter(({ kind }) => kind === 'symbol').reverse();
  const fields = rest.filter(({ kind }) => kind === 'list');
  return [
    { name, kind: 'type' },
    { name: textOf(maker), kind: 'function', at: maker },
    recordFunction(textOf(predicate), ['value'], predicate),
    ...fields.map((field) => recordFunction(textOf(restOf(field)[0]), ['condition'], field)),
  ];
};

export const schemeTopLevel: TopLevel = {
  definers: new Map([
    ...schemeDefiners,
    ...definersOf({
      'define-public define*-public define-once': define,
      'defmacro defmacro-public': ([target, parameters], source) => [
        {
          name: textOf(target),
          kind: 'macro',
          signature: callOf(textOf(target), parameters, source),
        },
      ],
      'define-record': defineRecord,
      'define-type define-structure': defineStructure,
      'define-class': defineClass,
      'define-condition-type': defineConditionType,
      'define-method': (operands, source) =>
        define(operands, source).map((one) => ({ ...one, kind: 'generic', isGuess: true })),
    }),
  ]),
  bodyOf: schemeBodyOf,
  known:
    /^(?:(?:re-?)?export(?:-syntax|!)?|import.*|use(?:-modules)?|include.*|declare|cond-expand-provide|set!|:|(?:define\*?|defmacro)-public|define-(?:module|for-syntax|record-printer|foreign-type))$/,
  exporting: /\((?:(?:module-)?(?:re-)?export(?:-syntax)?!?|module-use!|define\*?-public)\s/,
};
