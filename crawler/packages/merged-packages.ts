// A repository that was merged into another brings its tags, at commits where it was the root.
// Those are not releases of the package that is the root now.
import { append } from '../../registry/maps.js';
import { compareText } from '../../registry/versions.js';

export interface NamedRelease {
  /** Its declared name, if it has one. */
  key: string | undefined;
  date: string;
  isAtRoot: boolean;
  /** It is certainly the package that has the repository's name. */
  isMain: boolean;
}

/** The names that the root has had in a merged history, as opposed to before a rename. */
export function mergedPackages(releases: NamedRelease[]): Set<string | undefined> {
  const named = releases
    .filter(({ key }) => key !== undefined)
    .sort((a, b) => compareText(a.date, b.date));
  const byKey = new Map<string | undefined, NamedRelease[]>();
  for (const release of named) append(byKey, release.key, release);
  const names = [...byKey].map(([key, own]) => ({
    key,
    isMain: own.some(({ isMain }) => isMain),
    wasRoot: own.some(({ isAtRoot }) => isAtRoot),
    hasMoved: own.some(({ isAtRoot }) => !isAtRoot),
    first: own[0]?.date ?? '',
    last: own.at(-1)?.date ?? '',
  }));
  const formerRoots = names.filter(({ wasRoot, isMain }) => wasRoot && !isMain);
  const haveSeveralMoved = formerRoots.filter(({ hasMoved }) => hasMoved).length > 1;
  const lastRoot = named.findLast(({ isAtRoot }) => isAtRoot);

  const merged = formerRoots.filter(({ key, first, last, hasMoved }) => {
    // Two names that were released in the same period are two packages.
    const beside = names.filter((main) => main.isMain && main.first < last && first < main.last);
    // Another name in a single release is more likely a slip.
    if (!hasMoved) return first < last && beside.some((main) => last < main.last);
    return beside.length > 0 || haveSeveralMoved || lastRoot?.key !== key;
  });
  return new Set(merged.map(({ key }) => key));
}
