import type { GraphqlAnswer } from './api.js';
import { queryOf } from './fragments.js';
import type { GraphqlError } from './response.js';

export interface RepositoryKey {
  owner: string;
  name: string;
  /** With this, an answer from another repository that has just taken the name is refused. */
  id?: number;
}

export interface RepositoryField {
  repository: RepositoryKey;
  /** One field of `Repository`, or a fragment on it. */
  selection: string;
}

type Result = { value: unknown } | { error: GraphqlError };

const isFragment = ({ selection }: RepositoryField) => selection.startsWith('...');

/** One query for fields of many repositories, and the way from its answer back to each field. */
export function batchQuery<T extends RepositoryField>(fields: T[]) {
  const byRepository = new Map<RepositoryKey, T[]>();
  for (const field of fields) {
    const siblings = byRepository.get(field.repository) ?? [];
    byRepository.set(field.repository, siblings);
    siblings.push(field);
  }
  const groups = [...byRepository];
  const selections = groups.map(([{ owner, name }, group], r) => {
    const inner = group.map((field, f) => (isFragment(field) ? '' : `f${f}: `) + field.selection);
    const named = `owner: ${JSON.stringify(owner)}, name: ${JSON.stringify(name)}`;
    return `r${r}: repository(${named}) { databaseId ${inner.join(' ')} }`;
  });

  function* results({ data, errors }: GraphqlAnswer): Generator<[T, Result]> {
    for (const [r, [{ id }, group]] of groups.entries()) {
      const repository = data[`r${r}`] as Record<string, unknown> | null | undefined;
      const own = errors.filter(({ path }) => path?.[0] === `r${r}`);
      for (const [f, field] of group.entries()) {
        const failsAll = !repository || isFragment(field);
        const error = own.find(({ path }) => failsAll || path?.[1] === `f${f}`);
        if (error) {
          // Only at the root does NOT_FOUND speak of the repository.
          const isInner = error.type === 'NOT_FOUND' && error.path?.length !== 1;
          yield [field, { error: isInner ? { message: error.message } : error }];
        } else if (!repository) {
          const heavy = errors.find(({ type }) => type === 'RESOURCE_LIMITS_EXCEEDED');
          yield [field, { error: heavy ?? { message: 'nothing about this repository' } }];
        } else if (id !== undefined && repository.databaseId !== id) {
          yield [field, { error: { message: 'that the name has passed to another repository' } }];
        } else {
          yield [field, { value: isFragment(field) ? repository : repository[`f${f}`] }];
        }
      }
    }
  }

  return { text: queryOf('Read', selections.join('\n')), results };
}
