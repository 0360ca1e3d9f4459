import {
  definedName,
  definersOf,
  type DefinedName,
  type Definer,
  type TopLevel,
} from '../shared/modules/definitions.js';
import {
  define,
  defineSyntax,
  defineSyntaxRule,
  recordFunction,
  schemeBodyOf,
  schemeDefiners,
} from '../shared/modules/scheme-definers.js';
import { headOf, itemsOf, textOf, textsOf, type Datum } from '../shared/sexp/datum.js';

const keywordAt = (items: Datum[], ...names: string[]) =>
  items.findIndex((item) => item.kind === 'keyword' && names.includes(item.text));

/** All that `(struct name parent? (field…) option…)` binds, which is what `struct-out` exports. */
export function structNames([target, ...rest]: Datum[], isOld: boolean): DefinedName[] {
  // Typed Racket may put type variables before the name.
  if (!isOld && target?.kind === 'list' && rest.length > 1) return structNames(rest, isOld);
  const name = definedName(target) ?? '';
  const [list, ...options] = rest[0]?.kind === 'symbol' ? rest.slice(1) : rest;
  const makerAt = keywordAt(options, 'constructor-name', 'extra-constructor-name');
  const maker =
    makerAt === -1 ? (isOld ? `make-${name}` : undefined) : textOf(options[makerAt + 1]);
  const fields = itemsOf(list);
  const hasParent = rest[0]?.kind === 'symbol' || target?.kind === 'list';
  const parameters = [
    ...(hasParent ? ['…'] : []),
    ...fields.map((field) => definedName(field) ?? ''),
  ];
  return [
    { ...recordFunction(name, parameters), kind: 'type' },
    ...(maker ? [recordFunction(maker, parameters)] : []),
    { name: `struct:${name}`, kind: 'value' },
    recordFunction(`${name}?`, ['value']),
    ...fields.flatMap((field) => {
      const own = definedName(field) ?? '';
      const isMutable = [options, itemsOf(field)].some(
        (items) => keywordAt(items, 'mutable') !== -1,
      );
      const setter = isMutable ? [recordFunction(`set-${name}-${own}!`, [name, own], field)] : [];
      return [recordFunction(`${name}-${own}`, [name], field), ...setter];
    }),
  ];
}

export const STRUCT = /^(?:serializable-)?struct(?:\/contract)?$/;
export const OLD_STRUCT = /^define-(?:serializable-)?struct(?:\/contract)?$/;

const defineContract: Definer = ([target, , ...body], source) =>
  target ? define([target, ...body], source) : [];

/** Its methods are the lists that are no option's value. Options can define more. */
const defineGenerics: Definer = ([target, ...items], source) => {
  const name = textOf(target) ?? '';
  const methods = items.filter(
    (item, at) => item.kind === 'list' && items[at - 1]?.kind !== 'keyword',
  );
  return [
    { name: `gen:${name}`, kind: 'value', hasMore: true },
    recordFunction(`${name}?`, ['value']),
    ...methods.map((at) => ({
      name: headOf(at),
      kind: 'generic',
      signature: source.excerpt(at),
      at,
    })),
  ];
};

export const racketTopLevel: TopLevel = {
  definers: new Map([
    ...schemeDefiners,
    ...definersOf({
      'define/match': define,
      'define/contract': defineContract,
      'define-generics': defineGenerics,
      'define-syntax-parser define-match-expander': defineSyntax,
      'define-syntax-parse-rule define-simple-macro': defineSyntaxRule,
      'define-syntaxes': ([targets]) =>
        textsOf(itemsOf(targets)).map((name) => ({ name, kind: 'macro' })),
      'define-runtime-path': ([target]) => [{ name: textOf(target), kind: 'value' }],
      'struct serializable-struct struct/contract': (operands) => structNames(operands, false),
      'define-struct define-serializable-struct define-struct/contract': (operands) =>
        structNames(operands, true),
    }),
  ]),
  bodyOf: (form) =>
    headOf(form) === '#%module-begin' ? itemsOf(form).slice(1) : schemeBodyOf(form),
  // A submodule's exports are its own.
  known: /^(?:provide(?:\/contract)?|require|include|module[*+]?|define-for-syntax|:)$/,
  exporting: /[([](?:#%)?provide[\s/]/,
};
