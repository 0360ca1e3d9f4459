import { useState } from 'preact/hooks';
import { groupBy } from '../../../registry/maps.js';
import { urlOf, type FileQuery } from './location.js';

/** What a folder holds, folders first. `inside` is empty for a file. */
export function entriesOf(paths: string[], folder: string) {
  const prefix = folder && `${folder}/`;
  const under = paths.filter((path) => path.startsWith(prefix));
  return [...groupBy(under, (path) => path.slice(prefix.length).split('/', 1))]
    .map(([name, all]) => ({
      name,
      path: prefix + name,
      inside: all.filter((path) => path !== prefix + name),
    }))
    .sort(
      (a, b) =>
        Math.sign(b.inside.length) - Math.sign(a.inside.length) || a.name.localeCompare(b.name),
    );
}

interface Props {
  query: FileQuery;
  paths: string[];
  folder: string;
  /** In a comparison: how each file changed. */
  changeOf?: (path: string) => string;
}

/** A closed folder renders nothing, so that a release of 50,000 files is as quick as any. */
function Folder({ name, ...props }: Props & { name: string }) {
  const [choice, setChoice] = useState<boolean>();
  const isWanted =
    `${props.query.path}/`.startsWith(`${props.folder}/`) ||
    (!!props.changeOf && props.paths.length < 40);
  const isOpen = choice ?? isWanted;
  return (
    <details open={isOpen} onToggle={({ currentTarget }) => setChoice(currentTarget.open)}>
      <summary>{name}</summary>
      {isOpen && <Tree {...props} />}
    </details>
  );
}

export function Tree(props: Props) {
  const { query, paths, folder, changeOf } = props;
  return (
    <ul>
      {entriesOf(paths, folder).map(({ name, path, inside }) => (
        <li key={path}>
          {inside.length > 0 ? (
            <Folder {...props} name={name} paths={inside} folder={path} />
          ) : (
            <a
              href={urlOf({ ...query, path })}
              class={changeOf?.(path)}
              aria-current={path === query.path ? 'page' : undefined}
            >
              {name}
            </a>
          )}
        </li>
      ))}
    </ul>
  );
}

/** Up and down move through the tree; right and left open and close a folder. */
export function moveInTree(event: KeyboardEvent): void {
  const { target, currentTarget, key } = event;
  if (
    !(target instanceof HTMLElement && currentTarget instanceof HTMLElement) ||
    event.altKey ||
    event.metaKey
  )
    return;
  const stops = [...currentTarget.querySelectorAll<HTMLElement>('a, summary')];
  const step = { ArrowDown: 1, ArrowUp: -1 }[key];
  const folder = target.closest('details');
  if (step) stops[stops.indexOf(target) + step]?.focus();
  else if (folder && (key === 'ArrowLeft' || key === 'ArrowRight')) {
    folder.open = key === 'ArrowRight';
    if (!folder.open) folder.querySelector('summary')?.focus();
  } else return;
  event.preventDefault();
}
