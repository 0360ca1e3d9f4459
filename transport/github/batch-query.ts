import type { GraphqlAnswer } from './api.js';
import { queryOf } from './fragments.js';
import type { GraphqlError } from './response.js';

export interface Place {
  owner: string;
  name: string;
  /** With this, an answer from another repository that has just taken the name is refused. */
  id?: number;
}

export interface Field {
  place: Place;
  /** One field of `Repository`, or a fragment on it. */
  selection: string;
}

type Result = { value: unknown } | { error: GraphqlError };

const isFragment = ({ selection }: Field) => selection.startsWith('...');

/** One query for fields of many repositories, and the way from its answer back to each field. */
export function batchQuery<T extends Field>(fields: T[]) {
  const byPlace = new Map<Place, T[]>();
  for (const field of fields) {
    const siblings = byPlace.get(field.place) ?? [];
    byPlace.set(field.place, siblings);
    siblings.push(field);
  }
  const groups = [...byPlace];
  const selections = groups.map(([{ owner, name }, group], r) => {
    const inner = group.map((field, f) => (isFragment(field) ? '' : `f${f}: `) + field.selection);
    const named = `owner: ${JSON.stringify(owner)}, name: ${JSON.stringify(name)}`;
    return `r${r}: repository(${named}) { databaseId ${inner.join(' ')} }`;
  });

  function* results({ data, errors }: GraphqlAnswer): Generator<[T, Result]> {
    for (const [r, [place, group]] of groups.entries()) {
      const repository = data[`r${r}`] as Record<string, unknown> | null | undefined;
      const own = errors.filter(({ path }) => path?.[0] === `r${r}`);
      for (const [f, field] of group.entries()) {
        const spoilsAll = !repository || isFragment(field);
        const error = own.find(({ path }) => spoilsAll || path?.[1] === `f${f}`);
        if (error) {
          // Only at the root does NOT_FOUND speak of the repository.
          const isInner = error.type === 'NOT_FOUND' && error.path?.length !== 1;
          yield [field, { error: isInner ? { message: error.message } : error }];
        } else if (!repository) {
          const heavy = errors.find(({ type }) => type === 'RESOURCE_LIMITS_EXCEEDED');
          yield [field, { error: heavy ?? { message: 'nothing about this repository' } }];
        } else if (place.id !== undefined && repository.databaseId !== place.id) {
          yield [field, { error: { message: 'that the name has passed to another repository' } }];
        } else {
          yield [field, { value: isFragment(field) ? repository : repository[`f${f}`] }];
        }
      }
    }
  }

  return { text: queryOf('Read', selections.join('\n')), results };
}
