import { groupBy } from './maps.js';
import type { Fault, Problem } from './schema.js';
import { compareText } from './versions.js';

/** Every code that this version reports. docs/problems.md explains each. */
export const problemCodes = [
  'bad-archive',
  'bad-entry',
  'bad-manifest',
  'bad-module',
  'bad-name',
  'bad-readme',
  'bad-tag',
  'dependency-cycle',
  'duplicate-module',
  'duplicate-version',
  'manifest-in-subfolder',
  'module-clash',
  'name-taken',
  'no-releases',
  'not-installable',
  'not-mirrored',
  'repository-replaced',
  'tag-moved',
  'too-many-modules',
  'too-many-tags',
  'unplaced-tags',
  'unsatisfied-dependency',
  'version-mismatch',
] as const;

export type ProblemCode = (typeof problemCodes)[number];

/** What is wrong and how to fix it, before it is known whose it is. */
export function fault(
  code: ProblemCode,
  message: string,
  fix: string,
  place: { file?: string; line?: number; column?: number } = {},
): Fault {
  return { code, message, fix, ...place };
}

export function problemOf(found: Fault, packageName: string, tag?: string | null): Problem {
  const { code, ...rest } = found;
  return { code, package: packageName, ...(tag ? { tag } : {}), ...rest };
}

/** Equal for the same problem in two crawls, and the order of the index's list. */
export function problemKey(problem: Problem): string {
  return [problem.package, problem.code, problem.tag ?? '', problem.message].join('\0');
}

export function sortProblems(problems: Problem[]): Problem[] {
  const byKey = new Map(problems.map((problem) => [problemKey(problem), problem]));
  return [...byKey].sort(([a], [b]) => compareText(a, b)).map(([, problem]) => problem);
}

const MAX_OF_A_KIND = 3;

/**
 * Groups problems by package and code, so that one habit in fifty tags does not bury the others.
 * A large group shows its highest tag, which is the one that its author is most likely looking for.
 */
export function foldRepeats(problems: Problem[]): { shown: Problem[]; folded: Problem[] }[] {
  const groups = groupBy(problems, (problem) => [`${problem.package}\0${problem.code}`]);
  return [...groups.values()].map((group) => {
    if (group.length <= MAX_OF_A_KIND) return { shown: group, folded: [] };
    const byNumber = new Intl.Collator('en', { numeric: true });
    group.sort((a, b) => byNumber.compare(b.tag ?? '', a.tag ?? ''));
    return { shown: group.slice(0, 1), folded: group.slice(1) };
  });
}
