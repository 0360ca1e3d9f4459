import { headOf, itemsOf, restOf, textsOf, type Datum } from '../shared/sexp/datum.js';

type Known = Map<string, Datum>;

// Through names, a value could double in size with each definition.
const LARGEST_BUILT = 1000;
const LONGEST_JOINED = 10_000;

const sizeOf = (datum: Datum): number =>
  itemsOf(datum).reduce((sum, item) => sum + sizeOf(item), 1);

/** Whether the operand at a place gives its items to the list, and not itself. */
const SPLICES = new Map<string, (at: number, count: number) => boolean>([
  ['list', () => false],
  ['append', () => true],
  ['cons', (at, count) => at === count - 1],
  ['list*', (at, count) => at === count - 1],
  // The index is for all machines, so the lists of both branches count.
  ['if', () => true],
]);

/**
 * The data that an expression of an `info.rkt` spells out, through quotes, earlier names and the
 * forms that only join data. Anything else stays unknown, since nothing is run.
 */
export function literalOf(expression: Datum | undefined, known: Known): Datum | undefined {
  if (expression?.kind === 'symbol') {
    const isEmpty = expression.text === 'null';
    return isEmpty ? { kind: 'list', items: [], at: expression.at } : known.get(expression.text);
  }
  if (expression?.kind !== 'list') return expression;
  const head = headOf(expression) ?? '';
  const operands = restOf(expression).slice(head === 'if' ? 1 : 0);
  if (head === 'quote') return operands[0];
  if (head === 'quasiquote') return operands[0] && filledIn(operands[0], known);
  if (head === 'string-append') return joinedText(operands, known, expression.at);
  const splices = SPLICES.get(head);
  if (!splices) return undefined;
  return listOf(operands, expression.at, (operand, at) => [
    literalOf(operand, known),
    splices(at, operands.length),
  ]);
}

function filledIn(template: Datum, known: Known): Datum | undefined {
  if (template.kind !== 'list') return template;
  if (headOf(template) === 'unquote') return literalOf(restOf(template)[0], known);
  return listOf(template.items, template.at, (item) =>
    headOf(item) === 'unquote-splicing'
      ? [literalOf(restOf(item)[0], known), true]
      : [filledIn(item, known), false],
  );
}

function listOf(
  parts: Datum[],
  at: number,
  valueOf: (part: Datum, at: number) => [value: Datum | undefined, isSpliced: boolean],
): Datum | undefined {
  const items: Datum[] = [];
  let room = LARGEST_BUILT;
  for (const [place, part] of parts.entries()) {
    const [value, isSpliced] = valueOf(part, place);
    if (!value || (isSpliced && value.kind !== 'list')) return undefined;
    room -= sizeOf(value);
    if (room < 0) return undefined;
    items.push(...(isSpliced ? itemsOf(value) : [value]));
  }
  return { kind: 'list', items, at };
}

function joinedText(operands: Datum[], known: Known, at: number): Datum | undefined {
  const texts = textsOf(operands.flatMap((operand) => literalOf(operand, known) ?? []));
  const length = texts.reduce((sum, text) => sum + text.length, 0);
  if (texts.length < operands.length || length > LONGEST_JOINED) return undefined;
  return { kind: 'string', text: texts.join(''), at };
}
