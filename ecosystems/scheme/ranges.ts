import {
  allOf,
  anyOf,
  comparePadded,
  parsePattern,
  comparePrefix,
  rangeOf,
  type Bounds,
} from '../shared/ranges/bounds.js';
import type { OperatorSemantics } from '../shared/ranges/notation.js';
import { headOf, restOf, textOf, type Datum } from '../shared/sexp/datum.js';

function boundsOf(form: Datum, meaning: OperatorSemantics): Bounds {
  const isBare = form.kind !== 'list';
  const operator = isBare ? '=' : (headOf(form) ?? '');
  const operands = isBare ? [form] : restOf(form);
  const inner = () => operands.map((operand) => boundsOf(operand, meaning));
  if (operator === 'and') return allOf(inner());
  if (operator === 'or') return anyOf(inner());
  const pattern = parsePattern(textOf(operands[0]) ?? '');
  const isComparison = /^(?:[<>]=?|=)$/.test(operator) && operands.length === 1;
  return pattern && isComparison ? meaning(operator, pattern) : null;
}

const translator = (meaning: OperatorSemantics) => (forms: Datum[]) =>
  rangeOf(allOf(forms.map((form) => boundsOf(form, meaning))));

/** Black Hole's equality is "starts with", so 1.2.3 is both `(<= v1.2)` and `(> v1.2)`. */
export const blackHoleRange = translator((operator, pattern) =>
  (operator === '>' ? comparePadded : comparePrefix)(operator, pattern),
);

export const gaucheRange = translator(comparePadded);
