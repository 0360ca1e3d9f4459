import {
  callOf,
  definedName,
  definersOf,
  withDocAt,
  withParameters,
  type DefinedName,
  type Definer,
  type TopLevel,
} from '../shared/modules/definitions.js';
import { headOf, itemsOf, restOf, stringOf, textOf, type Datum } from '../shared/sexp/datum.js';

const optionOf = (options: Datum[], name: string) =>
  restOf(options.find((option) => headOf(option) === name))[0];

export const documentationOf = (options: Datum[]) => stringOf(optionOf(options, 'documentation'));

const accessor = (name: string | undefined, of = '', at: Datum, doc?: string): DefinedName => ({
  name,
  kind: 'function',
  signature: `(${name ?? ''} ${of})`,
  doc,
  at,
});

const defclass: Definer = ([target, , slots, ...options]) => [
  { name: textOf(target), kind: 'type', doc: documentationOf(options) },
  ...itemsOf(slots).flatMap((slot) => {
    const items = restOf(slot);
    const after = (key: RegExp) =>
      items.filter((_, at) => at % 2 === 1 && key.test(textOf(items[at - 1]) ?? ''));
    const doc = stringOf(after(/^documentation$/)[0]);
    return after(/^(?:reader|accessor)$/).map((name) =>
      accessor(textOf(name), textOf(target), slot, doc),
    );
  }),
];

const defstruct: Definer = ([target, ...slots], source) => {
  const name = definedName(target) ?? '';
  const options = restOf(target);
  const hasPrefix = options.some((option) => definedName(option) === 'conc-name');
  const prefix = hasPrefix
    ? (textOf(optionOf(options, 'conc-name')) ?? '').replace(/^nil$/, '')
    : `${name}-`;
  const [maker, parameters] = restOf(options.find((option) => headOf(option) === 'constructor'));
  const makerName = textOf(maker) ?? `make-${name}`;
  return [
    { name, kind: 'type', doc: stringOf(slots[0]) },
    { name: makerName, kind: 'function', signature: callOf(makerName, parameters, source) },
    { name: textOf(optionOf(options, 'predicate')) ?? `${name}-p`, kind: 'function' },
    { name: textOf(optionOf(options, 'copier')) ?? `copy-${name}`, kind: 'function' },
    ...slots
      .filter(({ kind }) => kind !== 'string')
      .map((slot) => accessor(prefix.toLowerCase() + (definedName(slot) ?? ''), name, slot)),
  ];
};

export const commonLispTopLevel: TopLevel = {
  definers: new Map(
    definersOf({
      defun: withParameters('function'),
      defmacro: withParameters('macro'),
      deftype: withParameters('type'),
      'define-modify-macro': withDocAt('macro', 3),
      'define-symbol-macro': withDocAt('macro', -1),
      'defvar defparameter': withDocAt('variable', 2),
      defconstant: withDocAt('constant', 2),
      'defclass define-condition': defclass,
      defstruct,
      defgeneric: (operands, source) =>
        withParameters('generic')(operands, source).map((one) => ({
          ...one,
          doc: documentationOf(operands.slice(2)),
        })),
      defmethod: (operands, source) =>
        withParameters('generic')(
          operands.filter(({ kind }, at) => at !== 1 || kind !== 'keyword'),
          source,
        ).map((one) => ({ ...one, isGuess: true })),
    }),
  ),
  bodyOf(form) {
    const head = headOf(form) ?? '';
    if (/^(?:eval-when|let\*?|flet|labels|macrolet)$/.test(head)) return restOf(form).slice(1);
    return /^(?:progn|locally)$/.test(head) ? restOf(form) : undefined;
  },
  known: /^(?:(?:cl:)?export|declaim|setf|define-compiler-macro|defsetf|define-setf-expander)$/,
  exporting: /\((?:cl:)?export\s|#'export\b/i,
};
