import { headOf, itemsOf, restOf, textOf, type Datum } from '../sexp/datum.js';

/** `f` for `f`, `(f x)` and the curried `((f x) y)`. */
function definedName(target: Datum | undefined): string | undefined {
  return target?.kind === 'list' ? definedName(itemsOf(target)[0]) : textOf(target);
}

/** The names that top-level forms define, for a module that exports everything. */
export function definitionsIn(forms: Datum[], definer: RegExp): string[] {
  return forms.flatMap((form) => {
    const head = headOf(form) ?? '';
    if (head === 'begin' || head === 'progn') return definitionsIn(restOf(form), definer);
    return (definer.test(head) && definedName(restOf(form)[0])) || [];
  });
}
