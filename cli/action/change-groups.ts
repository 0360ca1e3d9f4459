import type { Changes, ReleaseChange } from '../../registry/changes.js';

/** One kind of change, as the job summary and the commit message both tell it. */
export interface ChangeGroup {
  heading: string;
  /** Opens the subject of a commit. */
  verb: string;
  /** Made of package names and versions alone, which the index's schema keeps harmless. */
  items: string[];
}

const spec = (release: ReleaseChange) => `${release.package}@${release.version}`;

/** The kinds of change that happened, the most telling first. */
export function groupChanges(changes: Changes): ChangeGroup[] {
  const renames = changes.renamed.map(({ from, to }) => `${from} to ${to}`);
  const lists: [string, string, string[]][] = [
    ['From another repository', 'Accept another repository for', changes.replaced],
    ['New releases', 'Publish', changes.released.map(spec)],
    ['Withdrawn', 'Withdraw', changes.withdrawn.map(spec)],
    ['Restored', 'Restore', changes.restored.map(spec)],
    ['Moved tags, still pinned', 'Record the moved tag of', changes.moved.map(spec)],
    ['Accepted at a new commit', 'Accept', changes.repinned.map(spec)],
    ['Renamed', 'Rename', renames],
    ['Missing', 'Record the disappearance of', changes.missing],
    ['Returned', 'Record the return of', changes.returned],
    ['Erased', 'Erase', changes.erased],
  ];
  return lists
    .filter(([, , items]) => items.length > 0)
    .map(([heading, verb, items]) => ({ heading, verb, items }));
}
