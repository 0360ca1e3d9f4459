import { count } from '../../registry/text.js';
import { clip } from '../catalogue/format.js';
import type { ChangeGroup } from '../catalogue/release-changes.js';

const MAX_CHANGES = 400;
const MAX_TEXT = 100;
const FOLD_OVER = 40;

const changeCount = (groups: ChangeGroup[]) =>
  groups.reduce((sum, { changes }) => sum + changes.length, 0);

function firstChanges(groups: ChangeGroup[]): ChangeGroup[] {
  let room = MAX_CHANGES;
  return groups.flatMap((group) => {
    const changes = group.changes.slice(0, room);
    room -= changes.length;
    return changes.length > 0 ? { ...group, changes } : [];
  });
}

const ELEMENTS = { added: 'ins', removed: 'del', changed: 'span' } as const;

/** What came and went in one release. */
export function Changes({ groups }: { groups: ChangeGroup[] }) {
  const total = changeCount(groups);
  const list = (
    <dl class="changes">
      {firstChanges(groups).map(({ subject, module, changes }) => (
        <div>
          <dt>
            {subject}
            {module && (
              <>
                {' '}
                of <code>{clip(module, MAX_TEXT)}</code>
              </>
            )}
          </dt>
          <dd>
            {changes.map(({ kind, text }) => {
              const Element = ELEMENTS[kind];
              return (
                <>
                  <Element>{clip(text, MAX_TEXT)}</Element>{' '}
                </>
              );
            })}
          </dd>
        </div>
      ))}
    </dl>
  );
  if (total <= FOLD_OVER) return list;
  return (
    <details>
      <summary>
        {count(total, 'change')}
        {total > MAX_CHANGES && `, of which the first ${MAX_CHANGES} are listed`}
      </summary>
      {list}
    </details>
  );
}

/** The characters that `Changes` shows. */
export function weighChanges(groups: ChangeGroup[]): number {
  return firstChanges(groups)
    .flatMap(({ module = '', changes }) => [module, ...changes.map(({ text }) => text)])
    .reduce((sum, text) => sum + Math.min(text.length, MAX_TEXT), 0);
}
